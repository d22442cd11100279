-- One row per component in service, with the date on which it reaches its interval.
-- Where readings say something of a part, their figures take the place of those from its age and record.
with waiting as (
    select parts.*, action, own_interval as held_interval, part_chances.* exclude (life_id), at_odds,
           components.failure_cost,
           coalesce(calendar_due_at <= as_of(), cycle_age >= own_interval) as overdue,
           coalesce(hours_between(as_of(), calendar_due_at), (own_interval - cycle_age) / nullif(usage_per_hour, 0))
               as hours_left
    from parts_in_service as parts
    join pm_intervals using (group_id)
    join (select group_id, failure_cost from components) as components using (group_id)
    join part_chances using (life_id)
),
dated as (
    select *,
           case when abs(hours_left) < 200 * 8760 then as_of() + to_seconds(round(hours_left * 3600)) end
               as reached_at
    from waiting
)
select coalesce(dated.asset_id, seen.asset_id) as asset_id, coalesce(dated.asset_class, seen.asset_class) as asset_class,
       coalesce(dated.component, seen.component) as component,
       if(dated.life_id is null, seen.position, dated.position) as position,
       age, age_unit, coalesce(age_known, false) as age_known, held_interval, rate_ratio * frailty as rate_ratio, failure_ratio,
       if(seen.asset_id is null, chance, seen.failure_probability) as failure_probability,
       if(seen.asset_id is null, failures, seen.failure_probability) as expected_failures,
       coalesce(ranked_loss, expected_failures * failure_cost) as expected_loss,
       if(seen.asset_id is null, middle_days, least(seen.remaining_life_days, seen.longest)) as remaining_life_days,
       if(seen.asset_id is null, lower_days, least(seen.remaining_life_lower_days, seen.longest)) as remaining_life_lower_days,
       if(seen.asset_id is null, upper_days, least(seen.remaining_life_upper_days, seen.longest)) as remaining_life_upper_days,
       case when has_open_fault then 'It has an open fault, found by its readings.'
            when not has_open_fault then 'Its readings, against those of past lives.'
            when abs(ln(frailty)) >= ln(1.5) then concat_ws(' ', drivers, format(
                'For now, its asset''s recent breakdowns make that {:.2g} times as likely.', frailty))
            else drivers end as drivers,
       coalesce(overdue, false) as overdue,
       case when not overdue then reached_at
            when overdue and cycle_age > age then coalesce(reached_at, as_of())
            -- Usage may have been higher in the past, but a part cannot have been due before it was fitted.
            when overdue then greatest(coalesce(reached_at, as_of()), started_at) end as due_at,
       concat_ws(' ',
           case when dated.life_id is null then 'No due date: only its readings are known.'
                when action = 'collect_data' and held_interval is null then 'No due date: too little is known of its life.'
                when action = 'run_to_failure' and held_interval is null then 'No due date: the advice is to run it to failure.'
                when held_interval is null then 'No due date: its interval is rejected, or too weak to act on unapproved.'
                when overdue then 'It is past its interval.'
                when calendar_due_at is not null then 'Due by the calendar, as approved, whatever it has run.'
                when reached_at is null then 'No due date: at its recent usage it does not reach its interval.'
                else 'Due when it reaches its interval, at its recent usage.' end,
           case when interval_factor <> 1
                    then format('Its interval is {:.0f}% of its group''s, as its own risk differs.', 100 * interval_factor) end,
           case when cycle_age > age then 'The interval runs from the last planned replacement.' end,
           case when not age_known and held_interval is not null and not overdue
                    then 'It is at least this old, so the date is the latest: it may be due already.'
                when not age_known then 'It is at least this old: when it was fitted is not recorded.' end,
           case when seen.asset_id is not null then 'Its chance of failure is from its readings.'
                when at_odds then 'Its chance of failure is doubtful, as the fit is at odds with other records.' end,
           case when chance is null and action <> 'collect_data' then 'Its usage is unknown.' end
       ) as reason,
       seen.asset_id is not null as from_readings, coalesce(at_odds, false) as fit_at_odds,
       from_readings or dated.wears as wears
from dated
full join (select *, if(failure_probability is null, null, $longest_days) as longest from monitored_lives) as seen
    on seen.life_id = dated.life_id
