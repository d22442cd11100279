-- One row per decision that moved since the last run. The tables named previous_* hold that run's rows.
with groups_now as (
    select asset_class, component, pm.action, pm.held_interval, pm.age_unit, fit.failures, cost.planned_cost, cost.failure_cost
    from pm_intervals as pm
    left join fits as fit using (asset_class, component)
    left join components as cost using (asset_class, component)
),

groups_before as (
    select asset_class, component, pm.action, pm.held_interval, pm.age_unit, fit.failures, cost.planned_cost, cost.failure_cost
    from previous_pm_intervals as pm
    left join previous_fits as fit using (asset_class, component)
    left join previous_components as cost using (asset_class, component)
),

groups as (
    select
        asset_class || ' / ' || component as subject,
        before.action as previous_action,
        now.action,
        rtrim(format('{:.1f}', before.held_interval), '0').rtrim('.') || ' ' || before.age_unit as previous_interval,
        rtrim(format('{:.1f}', now.held_interval), '0').rtrim('.') || ' ' || now.age_unit as current_interval,
        case
            when before.action is null then 'The class or component is new in the results.'
            when now.action is null then 'The class or component is no longer in the results.'
            else coalesce(
                nullif(concat_ws(
                    ' ',
                    case when now.failures != before.failures
                        then format('The fit now has {} failures; it had {}.', now.failures, before.failures) end,
                    case when coalesce(abs(now.planned_cost - before.planned_cost) > $cost_share * before.planned_cost,
                                       now.planned_cost is distinct from before.planned_cost)
                        then 'The cost of a planned replacement changed.' end,
                    case when coalesce(abs(now.failure_cost - before.failure_cost) > $cost_share * before.failure_cost,
                                       now.failure_cost is distinct from before.failure_cost)
                        then 'The cost of a failure changed.' end,
                    case when $settings_changed then 'The site''s settings changed.' end
                ), ''),
                'Its failure count and costs are as before; the ages observed, here or in related groups, moved it.'
            )
        end as reason
    from groups_now as now
    full join groups_before as before using (asset_class, component)
),

jobs_now as (
    select
        asset_id,
        component,
        string_agg(parameter, ', ' order by parameter) as parameters,
        min(risk_rank) as risk_rank,
        min(local_date(detected_at)) as detected_on,
        min(local_date(repair_by)) as repair_by
    from risk_ranking
    group by all
),

jobs_before as (
    select
        asset_id,
        component,
        string_agg(parameter, ', ' order by parameter) as parameters,
        min(risk_rank) as risk_rank,
        min(repair_by::DATE) as repair_by
    from previous_risk_ranking
    group by all
),

jobs as (
    select
        asset_id || ' / ' || component as subject,
        before.parameters as previous_parameters,
        now.parameters,
        before.risk_rank as previous_rank,
        now.risk_rank,
        before.repair_by as previous_repair_by,
        now.repair_by,
        now.detected_on
    from jobs_now as now
    full join jobs_before as before using (asset_id, component)
),

system_figures as (
    select
        system_id,
        unnest(['availability', 'reliability']) as field,
        unnest([before.availability, before.reliability]) as previous,
        unnest([now.availability, now.reliability]) as "current"
    from system_availability as now
    full join previous_system_availability as before using (system_id)
)

select subject, 'action' as field, previous_action as previous, action as "current", reason, 'pm_intervals' as source_table
from groups
where previous_action is distinct from action

union all
select subject, 'held_interval', previous_interval, current_interval, reason, 'pm_intervals'
from groups
where previous_interval is distinct from current_interval

union all
select
    subject, 'open_fault', previous_parameters, parameters,
    case
        when previous_parameters is null then format('A fault was detected on {}.', detected_on)
        when parameters is null then 'The fault is no longer open: the component failed, was renewed or reads normal.'
        else 'Other parameters are now in alarm.'
    end,
    'risk_ranking'
from jobs
where previous_parameters is distinct from parameters

union all
select subject, 'risk_rank', previous_rank::VARCHAR, '1', 'It is now the first thing to repair.', 'risk_ranking'
from jobs
where risk_rank = 1 and previous_rank is distinct from 1

union all
select
    subject, 'repair_by', previous_repair_by::VARCHAR, repair_by::VARCHAR,
    case
        when repair_by is null then 'No date can be given any more.'
        when previous_repair_by is null then 'A date can now be given.'
        when repair_by < previous_repair_by then 'The fault is more urgent than it was.'
        else 'The fault is less urgent than it was.'
    end,
    'risk_ranking'
from jobs
where previous_parameters is not null and parameters is not null
    and previous_repair_by is distinct from repair_by
    -- A job that is already due has each run's own date.
    and not coalesce(previous_repair_by <= local_date(as_of()) and repair_by <= local_date(as_of()), false)

union all
select
    system_id, field, round(previous, 8)::VARCHAR, round("current", 8)::VARCHAR,
    case
        when previous is null then 'The system, or this figure of it, is new in the results.'
        when "current" is null then 'The system, or this figure of it, is no longer in the results.'
        when $settings_changed then 'The site''s settings changed, and perhaps its members'' ages, fits or faults.'
        else 'Its members'' ages, fits or open faults changed.'
    end,
    'system_availability'
from system_figures
where (previous is null) != ("current" is null)
    or (field = 'availability' and abs("current" - previous) > greatest($downtime_share * (1 - previous), $availability_step))
    or (field = 'reliability' and abs("current" - previous) > $reliability_step)
