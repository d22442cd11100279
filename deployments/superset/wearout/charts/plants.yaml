slice_name: Plants compared (rates over the last 12 whole months)
description: Money is in each site's own currency.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, currency, assets, jobs_due, open_faults, failures_per_asset_year, cost_per_asset_year, downtime_per_asset_year,
    planned_share]
  order_by_cols: ['["site", true]']
  adhoc_filters: []
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    assets: {d3NumberFormat: ',.0f'}
    jobs_due: {d3NumberFormat: ',.0f'}
    open_faults: {d3NumberFormat: ',.0f'}
    failures_per_asset_year: {d3NumberFormat: .2f}
    cost_per_asset_year: {d3NumberFormat: ',.0f'}
    downtime_per_asset_year: {d3NumberFormat: ',.1f'}
    planned_share: {d3NumberFormat: .0%}
uuid: 6c97dbea-3d81-5ebc-b382-a591b453671c
dataset_uuid: 333b01bb-e0d6-50dd-8d46-f9a8a05babac
version: 1.0.0
