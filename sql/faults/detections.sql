-- A detection is the first reading in alarm. It stays open until a closing event, or two normal readings in a row.

-- One row per reading, numbered in order. A stint is the time between two closing events, and is cut into spells at
-- each second normal reading in a row. A spell holds at most one detection.
create or replace table readings as
with in_stints as (
    select judged.* exclude (repeats_differ), coalesce(closings.moment, -(1::BIGINT << 62)) as stint, under_repair_until
    from judged_readings as judged
    asof left join closings on closings.series_id = judged.series_id and closings.moment < judged.moment
),
first_normal as (
    select series_id, stint, min(moment) as normal_from from in_stints
    where under_repair_until is not null and not in_alarm group by all
),
-- An alarm read while the failed part is still in place tells nothing new.
of_working_parts as (
    select * exclude (under_repair_until, normal_from) from in_stints left join first_normal using (series_id, stint)
    where not in_alarm or under_repair_until is null or inspected_at > under_repair_until or moment > normal_from
),
numbered as (
    select *, row_number() over by_time - 1 as reading_no,
           coalesce(lag(series_id) over by_time <> series_id or lag(stint) over by_time <> stint, true) as opens_stint,
           not opens_stint and not in_alarm and not lag(in_alarm) over by_time as second_normal
    from of_working_parts
    window by_time as (order by series_id, moment)
)
select *, max(case when opens_stint then reading_no end) over so_far as stint_start,
       max(case when opens_stint or second_normal then reading_no end) over so_far as spell_start
from numbered
window so_far as (order by reading_no rows unbounded preceding)
order by reading_no;

-- One row per detection.
create or replace table faults as
with spells as (
    select series_id, stint, stint_start, min(reading_no) filter (in_alarm) as detected_no, max(reading_no) as last_no,
           max(reading_no) filter (in_alarm) as last_alarm_no, count(*) filter (in_alarm) as alarms,
           min(reading_no) filter (excess >= 0) as first_past_alarm_no,
           arg_max(side, reading_no) filter (excess >= 0) as side,
           arg_max(value, reading_no) as latest_value, max(inspected_at) as latest_at
    from readings group by series_id, stint, stint_start, spell_start having alarms > 0
),
measured as (select series_id, stint, reading_no, inspected_at, value, excess from readings where value is not null),
with_readings as (
    select spells.*, opening.inspected_at as detected_at, opening.value as detected_value,
           case when opening.excess >= 0 then (opening.value - earlier.value) * opening.side end as worsening,
           hours_between(earlier.inspected_at, opening.inspected_at) as worsening_hours, earlier.excess as earlier_excess,
           second.in_alarm as second_in_alarm, last_alarm.inspected_at as last_alarm_at, clearing.inspected_at as cleared_at
    from spells
    join readings as opening on opening.reading_no = detected_no
    join readings as last_alarm on last_alarm.reading_no = last_alarm_no
    left join readings as second on second.reading_no = case when detected_no < last_no then detected_no + 1 end
    left join (from readings where second_normal) as clearing on clearing.reading_no = last_no + 1
    asof left join measured as earlier
        on earlier.series_id = spells.series_id and earlier.stint = spells.stint and earlier.reading_no < detected_no
),
ended as (
    select with_readings.*, watched.* exclude (series_id), closings.* exclude (series_id, moment),
           least(cleared_at, occurred_at, greatest(retired_at, case when retired_at is not null then detected_at end)) as ended_at,
           case when ended_at is null then 'open' when ended_at = cleared_at then 'cleared'
                when ended_at = occurred_at then work_type else 'retirement' end as ended_by,
           ended_by in ('failure', 'replacement', 'overhaul') as by_event
    from with_readings join watched using (series_id)
    asof left join closings on closings.series_id = with_readings.series_id and closings.moment > stint
)
select row_number() over (order by detected_no) - 1 as fault_no,
       * exclude (work_type, occurred_at, under_repair_until, cleared_at, by_event, is_certain, stint, retired_at) replace (
           case when by_event then event_id end as event_id, case when by_event then work_order_id end as work_order_id,
           case when by_event then repair_hours end as repair_hours),
       by_event and not is_certain as linked_by_readings,
       hours_between(detected_at, coalesce(ended_at, as_of())) as duration_hours,
       ended_by = 'cleared' and alarms = 1 as false_alarm
from ended
-- A first alarm at the very time of the failure gave no warning.
where not (ended_by = 'failure' and ended_at = detected_at)
order by detected_no;

