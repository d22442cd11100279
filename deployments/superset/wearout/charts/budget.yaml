slice_name: Budget by month, in each site's currency
description: Cash for routine, planned and corrective work, without lost production.
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: month
  time_grain_sqla: P1M
  metrics: [Cash]
  groupby: [site]
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: cash_cost is not null}
  y_axis_format: SMART_NUMBER
  show_legend: true
  rich_tooltip: true
  truncate_metric: true
  row_limit: 50000
uuid: 19ba25c3-d96b-5513-bd77-be73901007be
dataset_uuid: b92d9ac2-0d5e-5a4d-8d10-1b1e99135d57
version: 1.0.0
