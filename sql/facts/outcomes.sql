-- One row per outcome. `read` was summed as each file was read, and `published` is summed from the published tables.
with entries as (
    from order_accounts
    union all
    select outcome, {amounts} from unbooked_orders where outcome <> 'published' group by outcome
    union all
    select 'overlapping', 0, 0, sum(booked_hours - downtime_hours) from booked_work where is_booked
    union all
    select 'published',
           (select coalesce(sum(orders), 0) from breakdowns) + (select count(*) from booked_work where category <> 'corrective'),
           sum(cost::DECIMAL(38, 4)),
           sum((coalesce(if(downtime_source = 'booked', downtime_hours, 0), 0) + coalesce(planned_downtime_hours, 0))::DECIMAL(38, 13))
    from asset_kpis where period = 'all'
)
select outcome, coalesce(sum(orders), 0)::DOUBLE as orders, coalesce(sum(cost), 0)::DOUBLE as cost,
       round(coalesce(sum(downtime_hours), 0)::DOUBLE, 6) as downtime_hours
from entries group by outcome
