-- One row per open detection, with the chance that a lone alarm is false.
--
-- That chance is the share that cleared among the route's past detections which looked the same: a jump from the usual
-- level or a step from near the alarm, and then perhaps one normal reading. A second alarm confirms a fault.
with usual as (
    select route_id, median(excess) as usual_excess from readings join inspected_series using (series_id)
    where not in_alarm group by route_id
),
looks as (
    select *, coalesce(earlier_excess < usual_excess / 2, true) as jumped,
           alarms > 1 or ended_by in ('failure', 'cleared') as is_settled
    from faults left join usual using (route_id)
),
after_one as (
    select route_id, jumped, count(*) filter (false_alarm) / (count(*) + 2) as chance from looks where is_settled group by all
),
after_normal as (
    select route_id, (count(*) filter (false_alarm) + 1) / (count(*) + 2) as chance
    from looks where is_settled and not second_in_alarm group by all
)
select fault_no, route_id, side, duration_hours, severity_modifier, pf_interval_hours, mttf_basis, failure_probability_limit,
       hours_between(latest_at, as_of()) as unread_hours, failure_limit, duty, -detected_hours as running_hours,
       coalesce((latest_value - failure_limit) * side >= 0, false) as past_failure_limit,
       case when alarms > 1 then 0 when second_in_alarm is null then coalesce(after_one.chance, 0)
            else greatest(coalesce(after_normal.chance, 0.5), after_one.chance) end::DOUBLE as false_alarm_chance
from looks join fault_times using (fault_no) join severities using (fault_no) join route_history using (route_id)
left join after_one using (route_id, jumped) left join after_normal using (route_id)
where ended_by = 'open'
order by fault_no
