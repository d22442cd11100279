table_name: plants
description: One row per site. The rates are of the twelve whole months before its results.
schema: wearout
sql: |
  with fleet as (
      select site, count(*) as assets, sum(open_faults)::bigint as open_faults from v_asset_risk group by site
  ),
  work as (select site, count(*) as jobs_due from v_work_today group by site),
  last_year as (
      select site, sum(failures) / nullif(sum(asset_years), 0) as failures_per_asset_year,
             sum(cost) / nullif(sum(asset_years), 0) as cost_per_asset_year,
             sum(downtime_hours) / nullif(sum(asset_years), 0) as downtime_per_asset_year,
             sum(planned_cost) / nullif(sum(cost), 0) as planned_share
      from v_monthly_spend
      where month >= date_trunc('month', as_of) - interval '1 year' and month < date_trunc('month', as_of)
        and asset_years > 0
      group by site
  )
  select site, currency, assets, coalesce(jobs_due, 0) as jobs_due, open_faults,
         failures_per_asset_year, cost_per_asset_year, downtime_per_asset_year, planned_share
  from v_freshness left join fleet using (site) left join work using (site) left join last_year using (site)
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: assets, type: BIGINT, verbose_name: Assets in service}
- {column_name: jobs_due, type: BIGINT, verbose_name: Jobs due}
- {column_name: open_faults, type: BIGINT, verbose_name: Open faults}
- {column_name: failures_per_asset_year, type: DOUBLE PRECISION, verbose_name: Failures per asset-year}
- {column_name: cost_per_asset_year, type: DOUBLE PRECISION, verbose_name: Cost per asset-year}
- {column_name: downtime_per_asset_year, type: DOUBLE PRECISION, verbose_name: Downtime (h) per asset-year}
- {column_name: planned_share, type: DOUBLE PRECISION, verbose_name: Planned share of cost}
uuid: 333b01bb-e0d6-50dd-8d46-f9a8a05babac
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
