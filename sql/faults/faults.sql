-- One row per detection: the first reading in alarm. It stays open until an event that ends it, or two normal readings in a row.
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
    select with_readings.*, series.* exclude (series_id), fault_ends.* exclude (series_id, moment),
           least(cleared_at, occurred_at, greatest(retired_at, case when retired_at is not null then detected_at end)) as ended_at,
           case when ended_at is null then 'open' when ended_at = cleared_at then 'cleared'
                when ended_at = occurred_at then work_type else 'retirement' end as ended_by,
           ended_by in ('failure', 'replacement', 'overhaul') as by_event
    from with_readings join inspected_series as series using (series_id)
    asof left join fault_ends on fault_ends.series_id = with_readings.series_id and fault_ends.moment > stint
)
select row_number() over (order by detected_no) - 1 as fault_no,
       * exclude (work_type, occurred_at, under_repair_until, cleared_at, by_event, is_certain, stint, retired_at) replace (
           case when by_event then event_id end as event_id, case when by_event then work_order_id end as work_order_id,
           case when by_event then repair_hours end as repair_hours),
       case side when -1 then alarm_low when 1 then alarm_high else coalesce(alarm_high, alarm_low) end as alarm_limit,
       case side when -1 then failure_low when 1 then failure_high end as failure_limit,
       by_event and not is_certain as linked_by_readings,
       hours_between(detected_at, coalesce(ended_at, as_of())) as duration_hours,
       ended_by = 'cleared' and alarms = 1 as false_alarm
from ended join (select route_id, alarm_low, alarm_high, failure_low, failure_high from routes) using (route_id)
-- A first alarm at the very time of the failure gave no warning.
where not (ended_by = 'failure' and ended_at = detected_at)
order by detected_no
