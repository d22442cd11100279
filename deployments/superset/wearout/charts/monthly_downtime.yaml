slice_name: Hours of downtime by month
description: The month that is still running is left out.
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: month
  time_grain_sqla: P1M
  metrics: [Hours down]
  groupby: [site]
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: 'month < date_trunc(''month'', as_of) and asset_years > 0'}
  y_axis_format: SMART_NUMBER
  show_legend: true
  rich_tooltip: true
  truncate_metric: true
  row_limit: 50000
uuid: 9c4b5f89-1cd6-5cb1-b761-710d6b3ee330
dataset_uuid: f8ea8239-6531-59ab-b4b5-2bbc85dd85c6
version: 1.0.0
