-- One row per job of any kind, on the site's clock. Figures are decimals, whose sums come out the same in any order.
with jobs as not materialized (
    select asset_id, coalesce(component, 'overhaul') as component, work_order_id, occurred_at, cost, downtime_hours,
           case when work_type <> 'failure' then 'planned' when is_minor then 'minor' else 'failure' end as kind
    from events
    union all
    select asset_id, coalesce(name, 'unspecified'), work_order_id, occurred_at, cost, downtime_hours, 'other'
    from other_jobs left join other_names on written = component
    where (occurred_at >= $records_end::TIMESTAMP) is not true
),
-- An order that books its downtime on each of several parts stopped the asset once.
shared_stops as (
    select asset_id, work_order_id, occurred_at,
           max(downtime_hours) / sum(try_cast(downtime_hours as DECIMAL(18, 4))) as share
    from jobs where work_order_id is not null and downtime_hours > 0
    group by all having count(*) > 1
)
select asset_id, asset_class, component, kind, local_date(occurred_at) as day,
       try_cast(nullif(cost, 0) as DECIMAL(18, 4)) as cost,
       try_cast(nullif(downtime_hours * coalesce(share, 1), 0) as DECIMAL(18, 4)) as downtime_hours,
       coalesce(occurred_at between observed_from and observed_until, false) as is_observed
from jobs join assets using (asset_id) left join shared_stops using (asset_id, work_order_id, occurred_at)
