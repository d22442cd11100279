-- One row per series and time. Of several readings at one time the worst counts, so a repeat is never a second reading.
-- `moment` orders readings among events: at the same time, an alarm comes before the event and a normal reading after.
with merged as (
    select series_id, route_id, inspected_at, min(value) as lowest, max(value) as highest,
           bool_or(finding = 'fault') as found_faulty
    from routed_inspections join inspected_series using (route_id, asset_id) join routes using (route_id)
    where routed_inspections.position is not distinct from inspected_series.position and (finding is not null or has_alarm)
    group by all
)
select series_id, inspected_at,
       case when alarm_low is null or highest - alarm_high >= alarm_low - lowest then 1 else -1 end as side,
       case side when 1 then highest else lowest end as value,
       greatest(value - alarm_high, alarm_low - value) as excess,
       coalesce(excess >= 0 or found_faulty, false) as in_alarm, lowest < highest as repeats_differ,
       epoch_us(inspected_at) * 3 + case when in_alarm then 0 else 2 end as moment
from merged join routes using (route_id)
