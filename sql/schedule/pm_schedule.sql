-- One row per component in service, with the date on which it reaches its group's held interval.
with waiting as (
    select parts.*, action, working_interval as held_interval, part_chances.* exclude (life_id), by_mtbf, at_odds,
           components.failure_cost,
           cycle_age >= working_interval as overdue,
           (working_interval - cycle_age) / nullif(usage_per_hour, 0) as hours_left
    from parts_in_service as parts
    join pm_intervals using (group_id)
    join forecast_models using (group_id)
    join (select group_id, failure_cost from components) as components using (group_id)
    join part_chances using (life_id)
),
dated as (
    select *,
           case when abs(hours_left) < 200 * 8760 then as_of() + to_seconds(round(hours_left * 3600)) end
               as reached_at
    from waiting
)
select asset_id, asset_class, component, position, age, age_unit, age_known, held_interval, failure_probability,
       1::DOUBLE as rate_ratio, expected_failures, expected_failures * failure_cost as expected_loss,
       middle_days as remaining_life_days, lower_days as remaining_life_lower_days,
       upper_days as remaining_life_upper_days, 'As its class, at its age.' as drivers,
       coalesce(overdue, false) as overdue,
       case when not overdue then reached_at
            when overdue and cycle_age > age then coalesce(reached_at, as_of())
            -- Usage may have been higher in the past, but a part cannot have been due before it was fitted.
            when overdue then greatest(coalesce(reached_at, as_of()), started_at) end as due_at,
       concat_ws(' ',
           case when action = 'collect_data' then 'No due date: too little is known of its life.'
                when action = 'run_to_failure' then 'No due date: the advice is to run it to failure.'
                when held_interval is null then 'No due date: its interval is rejected, or too weak to act on unapproved.'
                when overdue then 'It is past its interval.'
                when reached_at is null then 'No due date: at its recent usage it does not reach its interval.'
                else 'Due when it reaches its interval, at its recent usage.' end,
           case when cycle_age > age then 'The interval runs from the last planned replacement.' end,
           case when not age_known and held_interval is not null and not overdue
                    then 'It is at least this old, so the date is the latest: it may be due already.'
                when not age_known then 'It is at least this old: when it was fitted is not recorded.' end,
           case when by_mtbf then 'Its chance of failure is at the MTBF: see forecast.'
                when at_odds then 'Its chance of failure is doubtful, as the fit is at odds with other records.' end,
           case when failure_probability is null and action <> 'collect_data' then 'Its usage is unknown.' end
       ) as reason
from dated
