slice_name: Assets by expected loss
description: What failures are expected to cost within the horizon, if nothing is done.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, asset_id, riskiest_component, expected_failures, expected_loss, currency]
  order_by_cols: ['["site", true]', '["expected_loss", false]', '["asset_id", true]']
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: expected_loss is not null}
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    expected_failures: {d3NumberFormat: .2f}
    expected_loss: {d3NumberFormat: ',.0f'}
uuid: b5ac972a-00ae-541d-bfef-53de92489d96
dataset_uuid: 6a3e79d4-d6db-5f4f-8d8c-7229f4f70ee7
version: 1.0.0
