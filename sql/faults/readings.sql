-- From inspections to one ordered series of readings for each asset, component and parameter.

create or replace view routed_inspections as
select inspections.* exclude (parameter, component), route_id
from named_inspections as inspections left join assets using (asset_id)
join route_names on route_names.asset_class = coalesce(assets.asset_class, 'unclassified')
    and written_parameter = inspections.parameter and written_component = coalesce(inspections.component, '');

-- One row per asset and route with a reading that can be judged: it has a finding, or a value and an alarm.
create or replace table watched as
with inspected as (
    select distinct route_id, asset_id from routed_inspections join routes using (route_id)
    where finding is not null or has_alarm
)
select row_number() over (order by route_id, asset_id) as series_id, route_id, asset_id,
       routes.asset_class, component, parameter, criticality, coalesce(weight, 1) as criticality_weight,
       assets.asset_id is not null as is_known,
       case when retired_at <= as_of() then retired_at end as retired_at
from inspected join routes using (route_id) left join assets using (asset_id) left join criticalities using (criticality);

-- One row per series and time. Of several readings at one time the worst counts, so a repeat is never a second reading.
-- `moment` orders readings among events: at the same time, an alarm comes before the event and a normal reading after.
create or replace table judged_readings as
with merged as (
    select series_id, route_id, inspected_at, min(value) as lowest, max(value) as highest,
           bool_or(finding = 'fault') as found_faulty
    from routed_inspections join watched using (route_id, asset_id) join routes using (route_id)
    where finding is not null or has_alarm
    group by all
)
select series_id, inspected_at,
       case when alarm_low is null or highest - alarm_high >= alarm_low - lowest then 1 else -1 end as side,
       case side when 1 then highest else lowest end as value,
       greatest(value - alarm_high, alarm_low - value) as excess,
       coalesce(excess >= 0 or found_faulty, false) as in_alarm, lowest < highest as repeats_differ,
       epoch_us(inspected_at) * 3 + case when in_alarm then 0 else 2 end as moment
from merged join routes using (route_id);
