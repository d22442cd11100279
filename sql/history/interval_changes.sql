-- One row per piece of advice that moved since the last run. The tables named previous_* hold that run's rows.
with groups_now as (
    select asset_class, component, origin, is_renamed, name_keys.key, pm.action, pm.held_interval, pm.age_unit,
           pm.approval, pm.approved_interval, pm.saving_per_year, is_firm(pm.action, pm.trusted) as is_firm,
           fit.failures, cost.planned_cost, cost.failure_cost
    from pm_intervals as pm
    join class_origins using (asset_class)
    join name_keys on name = component
    left join fits as fit using (asset_class, component)
    left join components as cost using (asset_class, component)
),

groups_before as (
    select asset_class, component, asset_class as origin, name_keys.key, pm.action, pm.held_interval, pm.age_unit,
           pm.approval, pm.approved_interval, pm.saving_per_year, is_firm(pm.action, pm.trusted) as is_firm,
           fit.failures, cost.planned_cost, cost.failure_cost
    from previous_pm_intervals as pm
    join name_keys on name = component
    left join previous_fits as fit using (asset_class, component)
    left join previous_components as cost using (asset_class, component)
),

groups as (
    select
        coalesce(now.asset_class, before.asset_class) || ' / ' || coalesce(now.component, before.component) as subject,
        before.action as previous_action,
        now.action,
        before.approval as previous_approval,
        now.approval,
        interval_text(before.held_interval, before.age_unit) as previous_interval,
        interval_text(now.held_interval, now.age_unit) as current_interval,
        interval_text(before.approved_interval, before.age_unit) as previous_approved,
        interval_text(now.approved_interval, now.age_unit) as current_approved,
        abs(coalesce(now.saving_per_year, before.saving_per_year)) as stake,
        coalesce(before.is_firm, false) as was_firm,
        coalesce(now.is_firm, false) as is_firm,
        -- Advice on weak evidence comes and goes with each failure, and nobody acts on it.
        coalesce((now.is_firm and now.action = 'replace') or (before.is_firm and before.action = 'replace')
                 or now.approval = 'approved', false) as is_acted_on,
        -- Assets that changed class take their components along. That is news only where it changes what is replaced.
        coalesce(now.is_renamed, origin in (select origin from class_origins where is_renamed)) and case
            when 'replace' not in (coalesce(before.action, ''), coalesce(now.action, '')) then true
            else coalesce(abs(now.held_interval / before.held_interval - 1) < $renamed_share
                          and now.age_unit = before.age_unit, false)
        end as only_renamed,
        case
            when now.is_renamed then format('Its assets were in the class {}.', origin)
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
    full join groups_before as before using (origin, key)
),

answered_anew as (
    select asset_class || ' / ' || component as subject
    from decision_log
    where decision_log.subject = 'interval' and outcome = 'in_force'
        and decision_id not in (select decision_id from previous_decision_log where outcome = 'in_force')
),

reapproved as (from groups semi join answered_anew using (subject) where previous_approved != current_approved),

moved as (
    select subject, 'action' as field, previous_action as previous, action as "current", reason,
           if(is_acted_on, 'advice', 'aside') as kind, stake
    from groups
    where previous_action is distinct from action and not only_renamed and (is_acted_on or is_firm)

    union all
    select subject, 'trusted', was_firm::VARCHAR, is_firm::VARCHAR, reason, 'advice', stake
    from groups
    where previous_action = 'replace' and action = 'replace' and was_firm != is_firm and not only_renamed

    union all
    select subject, 'held_interval', previous_interval, current_interval, reason, 'advice', stake
    from groups
    where previous_interval is distinct from current_interval and not only_renamed and is_acted_on

    union all
    select subject, 'approval', coalesce(previous_approval, 'proposed'), approval,
           if(approval = 'proposed', 'No decision applies to it any more.', 'An engineer decided.'), 'approval', stake
    from groups
    where coalesce(previous_approval, 'proposed') != approval

    union all
    select subject, 'approved_interval', previous_approved, current_approved, 'An engineer approved another interval.',
           'approval', stake
    from reapproved

    union all
    select asset_class, 'asset_class', origin, asset_class, format('{} moved to this class.', counted(assets, 'asset')),
           'aside', null
    from class_origins
    where is_renamed

    -- The decision stays in force. This is said once, on the night that the advice leaves it.
    union all
    select asset_class || ' / ' || component, 'approved_interval',
           interval_text(decision.approved_interval, pm.age_unit),
           coalesce(interval_text(pm.held_interval, pm.age_unit), pm.action), decision.reason,
           'advice', pm.saving_per_year
    from decision_log as decision
    join pm_intervals as pm using (asset_class, component)
    where decision.subject = 'interval' and outcome = 'in_force' and decision.advice_moved
        and decision_id not in (select decision_id from previous_decision_log where advice_moved)
        and asset_class || ' / ' || component not in (select subject from reapproved)
)

select *, 'pm_intervals' as source_table from moved
