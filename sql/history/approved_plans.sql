-- One row per asset and component with an approved interval, and PM plan that it has.
-- A plan's interval is changed only if all that the plan does has that one approved interval. Beside any other plan,
-- the part gets one of its own only if that would come round sooner.
with parts as (
    select distinct
        asset_id, asset_class, component, approved_interval, advice.age_unit,
        approved_amount, approved_unit, approved_clock,
        nullif(assets.usage_per_hour, 0) * 24 as age_per_day,
        coalesce(approved_days, approved_interval / age_per_day) as interval_days
    from (select asset_id, asset_class, component from pm_schedule)
    join pm_intervals as advice using (asset_class, component)
    left join (select asset_id, usage_per_hour from assets) as assets using (asset_id)
    where approval = 'approved' and approved_interval is not null
),
judged_plans as (
    select
        plan.*,
        plan_id is not null and bool_and(
            only_replaces and interval_days is not null and (plan_clock = 'calendar' or approved_clock = 'meter')
        ) over whole_plan and count(distinct floor(interval_days + 1e-6)) over whole_plan = 1 as is_changeable
    from plan_contents as plan
    left join parts using (asset_id, component)
    left join asset_numbers using (asset_id)
    window whole_plan as (partition by site_id, plan_id)
),
covering as (
    select
        parts.asset_id, parts.component, case when plan.asset_id is not null then plan_id end as plan_id,
        bool_and(is_changeable) as is_changeable, min(plan_clock) as plan_clock, min(description) as description,
        bool_and(coalesce(interval_days + 1 <= coalesce(plan_days, plan_age / age_per_day), false)) as is_too_slow
    from parts
    join judged_plans as plan
        on plan.component = parts.component and plan.asset_class = parts.asset_class
        and coalesce(plan.asset_id, parts.asset_id) = parts.asset_id
    group by all
),
decided as (
    select
        parts.*, plan_id, plan_clock, description, is_changeable,
        case
            when interval_days is null or interval_days >= 100 * 365 then null
            when is_changeable then 'change'
            when is_changeable is null then 'add'
            when bool_and(is_too_slow and not is_changeable) over part
                and row_number() over (part order by plan_id) = 1 then 'add'
        end as import_action
    from parts left join covering using (asset_id, component)
    window part as (partition by asset_id, component)
)
select
    decided.* exclude (age_per_day, description, is_changeable),
    description as plan_text,
    short_text('Replace ' || component) as short_text,
    coalesce(asset_number, asset_id) as asset_number, site_id, coalesce(is_location, false) as is_location,
    case when interval_days is null then 'The asset has no recent usage.' end as reason,
    case when not is_changeable then
        'Its plan is left as it is: it does other work too, is on a meter, or has no number. '
        || if(import_action = 'add', 'A plan is added for this part, so take the part out of the old one.',
              'Change that plan by hand if need be.')
    end as import_note
from decided
left join asset_numbers using (asset_id)
