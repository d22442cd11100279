dashboard_title: Wearout
slug: wearout
published: true
uuid: 34942bf1-7ca1-5c54-8f87-53e1e48a292b
position:
  DASHBOARD_VERSION_KEY: v2
  ROOT_ID:
    id: ROOT_ID
    type: ROOT
    children: [GRID_ID]
  GRID_ID:
    id: GRID_ID
    type: GRID
    parents: [ROOT_ID]
    children: [ROW-1, ROW-8, ROW-9, ROW-2, ROW-3, ROW-4, ROW-5, ROW-10, ROW-11, ROW-6, ROW-7]
  ROW-1:
    id: ROW-1
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-plants]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-plants:
    id: CHART-plants
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-1]
    children: []
    meta: {chartId: 1, uuid: 6c97dbea-3d81-5ebc-b382-a591b453671c, width: 12, height: 22}
  ROW-2:
    id: ROW-2
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-work, CHART-asset_risk]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-work:
    id: CHART-work
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-2]
    children: []
    meta: {chartId: 2, uuid: 3c4dbc91-ef26-52a0-8931-34df05cc845b, width: 7, height: 46}
  CHART-asset_risk:
    id: CHART-asset_risk
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-2]
    children: []
    meta: {chartId: 3, uuid: b5ac972a-00ae-541d-bfef-53de92489d96, width: 5, height: 46}
  ROW-3:
    id: ROW-3
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-cost_pareto, CHART-downtime_pareto]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-cost_pareto:
    id: CHART-cost_pareto
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-3]
    children: []
    meta: {chartId: 4, uuid: f02ade80-bb69-5d00-8847-a4144211e155, width: 6, height: 56}
  CHART-downtime_pareto:
    id: CHART-downtime_pareto
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-3]
    children: []
    meta: {chartId: 5, uuid: e603d429-ac6c-5221-baf7-1477a3c7df9e, width: 6, height: 56}
  ROW-4:
    id: ROW-4
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-monthly_cost, CHART-monthly_downtime, CHART-yearly_failures]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-monthly_cost:
    id: CHART-monthly_cost
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-4]
    children: []
    meta: {chartId: 6, uuid: 73d5ccd9-ceb8-53f7-841f-1ab01bba2ff4, width: 4, height: 42}
  CHART-monthly_downtime:
    id: CHART-monthly_downtime
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-4]
    children: []
    meta: {chartId: 7, uuid: 9c4b5f89-1cd6-5cb1-b761-710d6b3ee330, width: 4, height: 42}
  CHART-yearly_failures:
    id: CHART-yearly_failures
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-4]
    children: []
    meta: {chartId: 8, uuid: 8f6afdc0-59b3-5e0c-be33-da815eb31824, width: 4, height: 42}
  ROW-5:
    id: ROW-5
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-intervals]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-intervals:
    id: CHART-intervals
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-5]
    children: []
    meta: {chartId: 9, uuid: ab5c442f-e8d9-5785-940a-538424fcaf48, width: 12, height: 40}
  ROW-6:
    id: ROW-6
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-systems, CHART-before_after]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-systems:
    id: CHART-systems
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-6]
    children: []
    meta: {chartId: 10, uuid: 96506e87-7549-5a78-ac97-59577d8f913f, width: 6, height: 42}
  CHART-before_after:
    id: CHART-before_after
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-6]
    children: []
    meta: {chartId: 11, uuid: 7236177b-67b9-5fa3-bae9-c29fadb00098, width: 6, height: 42}
  ROW-7:
    id: ROW-7
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-freshness]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-freshness:
    id: CHART-freshness
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-7]
    children: []
    meta: {chartId: 12, uuid: 8068fb6c-fd07-5769-821e-4ad8a662617d, width: 12, height: 22}
  ROW-8:
    id: ROW-8
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-asset_kpis]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-asset_kpis:
    id: CHART-asset_kpis
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-8]
    children: []
    meta: {chartId: 13, uuid: c61f2b4c-edf2-5d6a-9b58-69a5a9d34b3b, width: 12, height: 44}
  ROW-9:
    id: ROW-9
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-group_kpis, CHART-monthly_breakdowns]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-group_kpis:
    id: CHART-group_kpis
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-9]
    children: []
    meta: {chartId: 14, uuid: 5f114b28-a167-59fd-b3c5-b78866c64799, width: 8, height: 44}
  CHART-monthly_breakdowns:
    id: CHART-monthly_breakdowns
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-9]
    children: []
    meta: {chartId: 15, uuid: 7f9c9979-d082-562f-b0e6-da2db5b7925a, width: 4, height: 44}
  ROW-10:
    id: ROW-10
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-budget, CHART-stock_levels]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-budget:
    id: CHART-budget
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-10]
    children: []
    meta: {chartId: 16, uuid: 19ba25c3-d96b-5513-bd77-be73901007be, width: 5, height: 44}
  CHART-stock_levels:
    id: CHART-stock_levels
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-10]
    children: []
    meta: {chartId: 17, uuid: 56899df7-7f93-5eca-98e5-41984bc8f254, width: 7, height: 44}
  ROW-11:
    id: ROW-11
    type: ROW
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-year_plan]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-year_plan:
    id: CHART-year_plan
    type: CHART
    parents: [ROOT_ID, GRID_ID, ROW-11]
    children: []
    meta: {chartId: 18, uuid: 64a17d4d-81cc-5cfe-af38-6c6342ec10b5, width: 12, height: 44}
metadata:
  color_scheme: supersetColors
  cross_filters_enabled: false
  filter_bar_orientation: HORIZONTAL
  native_filter_configuration:
  - id: NATIVE_FILTER-site
    name: Site
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 709b257d-e34f-5b0a-a345-8bef1ee7d82e
      column: {name: site}
    controlValues: {multiSelect: true, enableEmptyFilter: false, defaultToFirstItem: false, inverseSelection: false, searchAllOptions: false}
    defaultDataMask:
      extraFormData: {}
      filterState: {}
      ownState: {}
    cascadeParentIds: []
    scope:
      rootPath: [ROOT_ID]
      excluded: [1]
version: 1.0.0
