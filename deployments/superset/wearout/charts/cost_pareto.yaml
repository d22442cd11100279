slice_name: 'Where the money goes: each site''s top 8'
description: Shares of the site's total, over all booked work on record.
viz_type: echarts_timeseries_bar
params:
  viz_type: echarts_timeseries_bar
  x_axis: {expressionType: SQL, label: item, sqlExpression: case when asset_class = 'unclassified' then component else
      asset_class || ' ' || component end}
  metrics: [Share of cost]
  groupby: [site]
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: cost_rank <= 8}
  orientation: horizontal
  x_axis_sort: sum
  x_axis_sort_asc: true
  y_axis_format: .0%
  show_value: true
  show_legend: true
  truncate_metric: true
  row_limit: 10000
uuid: f02ade80-bb69-5d00-8847-a4144211e155
dataset_uuid: 15bbde34-2258-58a3-ba5d-a0e4ffc3be5c
version: 1.0.0
