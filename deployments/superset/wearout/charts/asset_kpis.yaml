slice_name: 'Machines: the last 12 months against the 12 before'
description: Breakdowns, their downtime, and the booked cost of all work.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, asset_id, breakdowns, previous_breakdowns, downtime_hours, previous_downtime_hours, downtime_source,
    mtbf_hours, mttr_hours, availability, cost, previous_cost, currency]
  order_by_cols: ['["site", true]', '["breakdowns", false]', '["asset_id", true]']
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: breakdowns > 0}
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    breakdowns: {d3NumberFormat: ',.0f'}
    previous_breakdowns: {d3NumberFormat: ',.0f'}
    downtime_hours: {d3NumberFormat: ',.0f'}
    previous_downtime_hours: {d3NumberFormat: ',.0f'}
    mtbf_hours: {d3NumberFormat: ',.0f'}
    mttr_hours: {d3NumberFormat: ',.1f'}
    availability: {d3NumberFormat: .2%}
    cost: {d3NumberFormat: ',.0f'}
    previous_cost: {d3NumberFormat: ',.0f'}
uuid: c61f2b4c-edf2-5d6a-9b58-69a5a9d34b3b
dataset_uuid: e08094ae-3a7e-538e-837b-0a64d4e41e02
version: 1.0.0
