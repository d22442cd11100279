-- One row per asset and component with an approved interval, and PM plan that it has.
with parts as (
    select distinct asset_id, asset_class, component, approved_interval, advice.age_unit
    from pm_schedule
    join pm_intervals as advice using (asset_class, component)
    where approval = 'approved' and approved_interval is not null
),
own_plans as (select distinct asset_id, component, plan_id from pm_plans)
select
    parts.*, plan_id,
    short_text('Replace ' || component) as short_text,
    approved_interval / nullif(usage_per_hour, 0) / 24 as interval_days,
    coalesce(asset_number, asset_id) as asset_number, site_id,
    case when interval_days is null then 'The asset has no recent usage.' end as reason
from parts
left join own_plans using (asset_id, component)
left join assets using (asset_id)
left join asset_numbers using (asset_id)
