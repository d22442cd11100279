-- One row per class and day with an order of any type, and the same for the whole site, whose class is NULL.
with dated as (
    select fleet.asset_class,
           case when work_type = 'failure' then reported_at else coalesce(completed_at, reported_at) end as moment
    from corrected_orders join (select asset_id, asset_class from fleet) as fleet using (asset_id)
),
by_class as (
    select asset_class, moment::DATE as day, min(moment) as first_at, max(moment) as last_at
    from dated where moment between $records_start::TIMESTAMP and $records_until::TIMESTAMP group by all
)
select asset_class, min(first_at) as first_at, max(last_at) as last_at
from by_class group by grouping sets ((asset_class, day), (day))
