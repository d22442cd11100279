-- One row per component life. Those from orders are the stretches of service in each slot: from installation or an
-- event, to the next event or the end of observation. A gap in the records interrupts a life as an event does.
with marks as (
    select slot_no, event_id, work_order_id, failure_mode, work_type, occurred_at, renewed_at, renews, ended_clock,
           renewed_clock, is_open
    from clocked_events where pinned and group_id is not null
    union all
    select slots.slot_no, event_id, work_order_id, null, work_type, occurred_at, renewed_at, renews, ended_clock,
           renewed_clock, is_open
    from clocked_events join slots using (asset_no)
    where work_type = 'overhaul' and slots.pinned
    union all
    select slot_no, null, null, null, 'end_of_records', lost_from, lost_until, loses_age, lost_from_clock,
           lost_until_clock, false
    from slot_gaps
    union all
    select slot_no, null, null, null, null, observed_until, null, null, until_clock, null, false
    from slots join windows using (asset_no) where pinned
),
stretches as (
    select slot_no, event_id, work_order_id, failure_mode, work_type, occurred_at as ended_at, ended_clock,
           row_number() over earlier as stretch_no,
           max(renewed_at) over earlier as resumed_at,
           max(renewed_clock) over earlier as resumed_clock,
           max(case when renews then renewed_clock end) over earlier as renewed_clock,
           max(case when renews and work_type = 'end_of_records' then renewed_at end) over earlier as age_lost_at,
           max(case when renews and work_type <> 'end_of_records' then renewed_at end) over earlier as renewed_at,
           max(case when is_open then occurred_at end) over earlier as left_open_at
    from marks
    -- At one instant a failure comes first, and the end of observation last.
    window earlier as (
        partition by slot_no
        order by occurred_at, case work_type when 'failure' then 0 when 'overhaul' then 1 when 'replacement' then 2
            when 'end_of_records' then 3 else 4 end
        rows between unbounded preceding and 1 preceding)
),
aged as (
    select *, work_type is not distinct from 'failure' as failed,
           case when age_lost_at is not null then coalesce(renewed_at >= age_lost_at, false)
                else renewed_at is not null or known_from_new end as age_known,
           least(ended_at, coalesce(greatest(renewed_at, age_lost_at), case when known_from_new then installed_at
               else observed_from end)) as started_at,
           coalesce(renewed_clock, case when known_from_new then 0 else from_clock end) as start_clock,
           greatest(whole_millionths(ended_clock - start_clock), 0) as age,
           least(greatest(whole_millionths(greatest(resumed_clock, from_clock) - start_clock), 0), age) as entry_age,
           ended_at < observed_from as too_early,
           work_type is null and ended_by = 'as_of' as is_current
    from stretches join slot_facts using (slot_no)
)
select lives_before + stretch_no as life_id, asset_id, asset_class, component, position, started_at, ended_at, age,
       entry_age, null::DOUBLE as age_lower, 1::BIGINT as count, age_unit, failed,
       coalesce(work_type, ended_by) as ended_by, work_order_id, event_id,
       case when failed then failure_mode end as failure_mode, null::DOUBLE as stress, age_known,
       is_current and in_unit as in_service,
       case when not is_recorded then 'No work orders record this component, so its survival is no evidence.'
            when not in_unit then 'Its age is in another unit than the fit of its group.'
            when too_early then 'It ended before failures were recorded.'
            when failed and not registered and ended_at = first_record_at
                then 'This failure opens the observation of an asset that is in no register.'
            when not age_known then 'Its age at the start is unknown, so it counts towards MTBF alone.'
            when left_open_at >= started_at then 'An earlier failure is still open, so its age is in doubt.'
            when age <= entry_age then 'It has no observed length.' end as reason,
       reason is null as used, group_id, is_recorded and in_unit and not too_early as is_observed
from aged
where failed or is_current or ended_at > greatest(observed_from, resumed_at)
