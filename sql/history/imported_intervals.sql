-- One row per PM plan to add or change. Rounding down never passes the approved interval.
-- A plan that is changed keeps its text, and the list of its assets if it has several.
with planned as (
    select * replace (
        case when import_action = 'change' then plan_id end as plan_id,
        case when import_action = 'change' then plan_clock end as plan_clock,
        if(import_action = 'change', plan_text, short_text) as short_text)
    from approved_plans
    where import_action is not null
)
select
    plan_id, plan_clock, site_id, is_location, short_text,
    case when count(distinct asset_id) over plan = 1 then asset_number end as asset_number,
    case when count(distinct component) over plan = 1 then component end as component,
    approved_interval, age_unit, approved_amount, approved_unit, approved_clock,
    greatest(floor(interval_days + 1e-6), 1)::BIGINT as days
from planned
window plan as (partition by site_id, plan_id, case when plan_id is null then row(asset_id, component) end)
qualify row_number() over (plan order by asset_id, planned.component) = 1
order by asset_id, planned.component, plan_id
