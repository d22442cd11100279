slice_name: The year's plan
description: A deferred job has no day.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, planned_on, asset_id, component, shutdown, crew, labour_hours, cash_cost, deferred]
  order_by_cols: ['["site", true]', '["planned_on", true]', '["asset_id", true]', '["component", true]', '["work_key", true]']
  adhoc_filters: []
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    labour_hours: {d3NumberFormat: ',.1f'}
    cash_cost: {d3NumberFormat: ',.0f'}
uuid: 64a17d4d-81cc-5cfe-af38-6c6342ec10b5
dataset_uuid: 1f889ecf-3a59-56a8-9b2a-e5617082e115
version: 1.0.0
