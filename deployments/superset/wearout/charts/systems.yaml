slice_name: Systems, with repairs
description: The chance of getting through the mission with no outage, and the long-run share of time up.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, system_id, mission_hours, reliability_with_repair, availability, recorded_availability,
    expected_downtime_hours]
  order_by_cols: ['["site", true]', '["system_id", true]']
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: top_level}
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    mission_hours: {d3NumberFormat: ',.0f'}
    reliability_with_repair: {d3NumberFormat: .1%}
    availability: {d3NumberFormat: .4%}
    recorded_availability: {d3NumberFormat: .4%}
    expected_downtime_hours: {d3NumberFormat: ',.1f'}
uuid: 96506e87-7549-5a78-ac97-59577d8f913f
dataset_uuid: 84f3a9e7-9c64-51a5-818c-81f3605f0e14
version: 1.0.0
