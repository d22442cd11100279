slice_name: Intervals worth changing
description: Advice that saves money against today's practice.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, asset_class, component, action, held_interval, current_interval, age_unit, saving_per_year, currency,
    approval, approved_interval, weak_evidence]
  order_by_cols: ['["site", true]', '["saving_per_year", false]']
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: saving_per_year > 0}
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    held_interval: {d3NumberFormat: ',.0f'}
    current_interval: {d3NumberFormat: ',.0f'}
    saving_per_year: {d3NumberFormat: ',.0f'}
    approved_interval: {d3NumberFormat: ',.0f'}
uuid: ab5c442f-e8d9-5785-940a-538424fcaf48
dataset_uuid: 455339b1-4291-5828-aa22-b817c2fc0898
version: 1.0.0
