slice_name: 'Approved changes: before against after'
description: Failures since each approval, against those that the earlier rate would have given.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, asset_class, component, decided_on, failures_after, expected_failures_after, verdict]
  order_by_cols: ['["site", true]', '["asset_class", true]', '["component", true]']
  adhoc_filters: []
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    failures_after: {d3NumberFormat: ',.0f'}
    expected_failures_after: {d3NumberFormat: ',.1f'}
uuid: 7236177b-67b9-5fa3-bae9-c29fadb00098
dataset_uuid: dc87de30-7b1f-5242-bb91-ff432b202e8a
version: 1.0.0
