-- One row per published table, or level of one, that must hold all the cost and all the booked hours.
with kpis as (
    select 'asset_months' as name, * from asset_months
    union all by name select 'group_kpis by ' || level as name, * exclude (name) from group_kpis where period = 'all'
    union all by name select 'group_months by ' || level as name, * exclude (name) from group_months
),
spend as (
    select 'asset_pareto' as name, cost, downtime_hours from asset_pareto
    union all select 'component_pareto', cost, downtime_hours from component_pareto
    union all select 'spend_by_month', cost, downtime_hours from spend_by_month
    union all select 'spend_by_year', cost, downtime_hours from spend_by_year
),
elapsed as (select coalesce(sum(downtime_hours), 0) as hours from group_kpis
            where level = 'site' and period = 'all' and downtime_source = 'elapsed')
select name, coalesce(fsum(cost), 0) as cost,
       coalesce(fsum(downtime_hours) filter (downtime_source = 'booked'), 0) + coalesce(fsum(planned_downtime_hours), 0)
           as downtime_hours
from kpis group by name
union all
select name, coalesce(fsum(cost), 0), coalesce(fsum(downtime_hours), 0) - (from elapsed) from spend group by name
order by name
