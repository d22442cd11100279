slice_name: Breakdowns by month
description: Months that are only partly on record are left out.
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: month
  time_grain_sqla: P1M
  metrics: [Breakdowns]
  groupby: [site]
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: level = 'site' and not part_month}
  y_axis_format: SMART_NUMBER
  show_legend: true
  rich_tooltip: true
  truncate_metric: true
  row_limit: 50000
uuid: 7f9c9979-d082-562f-b0e6-da2db5b7925a
dataset_uuid: 04ea8945-065b-516f-8673-5b2894944181
version: 1.0.0
