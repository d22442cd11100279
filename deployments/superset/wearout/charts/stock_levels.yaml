slice_name: Spares to hold and to order
description: The level counts parts on hand and on order.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [site, part_number, demand_per_year, stock_level, fill_rate, order_now]
  order_by_cols: ['["site", true]', '["part_number", true]']
  adhoc_filters: []
  row_limit: 1000
  table_timestamp_format: '%Y-%m-%d'
  show_cell_bars: false
  allow_render_html: false
  column_config:
    demand_per_year: {d3NumberFormat: ',.1f'}
    stock_level: {d3NumberFormat: ',.0f'}
    fill_rate: {d3NumberFormat: .1%}
    order_now: {d3NumberFormat: ',.0f'}
uuid: 56899df7-7f93-5eca-98e5-41984bc8f254
dataset_uuid: 63611c59-6903-5ff4-bf5b-212a3a15b994
version: 1.0.0
