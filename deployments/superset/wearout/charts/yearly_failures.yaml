slice_name: Failures per asset-year (* part year)
description: Failures for each year of service on record, so that plants of any size compare.
viz_type: echarts_timeseries_bar
params:
  viz_type: echarts_timeseries_bar
  x_axis: {expressionType: SQL, label: calendar year, sqlExpression: year || case when part_year then '*' else '' end}
  xAxisForceCategorical: true
  metrics: [Failures per asset-year]
  groupby: [site]
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: failures_per_asset_year is not null}
  y_axis_format: .2f
  show_legend: true
  truncate_metric: true
  row_limit: 10000
uuid: 8f6afdc0-59b3-5e0c-be33-da815eb31824
dataset_uuid: 572484b3-7998-5bf7-a3b9-e3b766a7a3bc
version: 1.0.0
