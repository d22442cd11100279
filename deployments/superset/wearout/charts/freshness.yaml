slice_name: Freshness
description: Dates are on each site's own clock.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, as_of, days_since_run, newest_order_at, timezone, rows_set_aside, warnings]
  order_by_cols: ['["site", true]']
  adhoc_filters: []
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    days_since_run: {d3NumberFormat: ',.0f'}
    rows_set_aside: {d3NumberFormat: ',.0f'}
    warnings: {d3NumberFormat: ',.0f'}
uuid: 8068fb6c-fd07-5769-821e-4ad8a662617d
dataset_uuid: 709b257d-e34f-5b0a-a345-8bef1ee7d82e
version: 1.0.0
