slice_name: Classes and locations, by year
description: Each row is worked out from its own sums.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, level, name, period, breakdowns, mtbf_hours, mttr_hours, availability, cost, planned_share]
  order_by_cols: ['["site", true]', '["level", true]', '["name", true]', '["period", true]']
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: period <> 'all' and observed_hours > 0}
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    breakdowns: {d3NumberFormat: ',.0f'}
    mtbf_hours: {d3NumberFormat: ',.0f'}
    mttr_hours: {d3NumberFormat: ',.1f'}
    availability: {d3NumberFormat: .2%}
    cost: {d3NumberFormat: ',.0f'}
    planned_share: {d3NumberFormat: .0%}
uuid: 5f114b28-a167-59fd-b3c5-b78866c64799
dataset_uuid: 2f69d3c4-d91c-5c98-82a8-bb625197e25e
version: 1.0.0
