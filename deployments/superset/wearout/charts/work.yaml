slice_name: Today's work
description: Jobs that are due, overdue ones included.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, priority, asset_id, short_text, planned_on, due_on, failure_probability]
  order_by_cols: ['["priority", true]', '["site", true]']
  adhoc_filters: []
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    priority: {d3NumberFormat: ',.0f'}
    failure_probability: {d3NumberFormat: .1%}
uuid: 3c4dbc91-ef26-52a0-8931-34df05cc845b
dataset_uuid: e5786aff-3672-5d06-af61-ad4f2b53f65b
version: 1.0.0
