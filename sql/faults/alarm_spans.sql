-- One row per last alarm before a gap in which its fault is open: until the next alarm, or the second normal reading.
--
-- An alarm that is nearly always on shows no fault. Were it believed, no corrective order would ever be a failure.
with judged as (
    select route_id, asset_id, position, inspected_at, bool_or(finding = 'fault') as found_faulty,
           coalesce(bool_or(value >= alarm_high or value <= alarm_low), false) as past_alarm
    from classed_inspections as inspections
    join route_names on route_names.asset_class = coalesce(inspections.asset_class, 'unclassified')
        and written_parameter = inspections.parameter and written_component = coalesce(inspections.component, '')
    join route_settings using (route_id)
    where finding is not null or coalesce(alarm_low, alarm_high) is not null
    group by all
),
always_on as (
    select route_id from judged group by route_id
    having count(*) >= $readings_to_judge_alarm and avg(past_alarm::INTEGER) >= $always_on_share
),
believed as (
    select *, found_faulty is true or (past_alarm and route_id not in (from always_on)) as in_alarm
    from judged semi join (from orders_on_inspected where may_be_planned) using (asset_id)
),
spans as (
    select route_id, asset_id, position, inspected_at as alarm_at,
           case when lead(in_alarm) over by_time then lead(inspected_at) over by_time
                else lead(inspected_at, 2) over by_time end as open_until,
           lead(inspected_at) over by_time as next_at, not lead(in_alarm) over by_time as next_is_normal
    from believed
    window by_time as (partition by route_id, asset_id, position order by inspected_at)
    qualify in_alarm
)
select spans.* exclude (position), components.key as component, positions.key as position
from spans join route_settings using (route_id)
join part_keys as components on components.written = route_settings.component
left join part_keys as positions on positions.written = spans.position
