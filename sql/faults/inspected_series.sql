-- One row per asset, route and position with a reading that can be judged: it has a finding, or a value and an alarm.
with inspected as (
    select distinct route_id, asset_id, position from routed_inspections join routes using (route_id)
    where finding is not null or has_alarm
)
select row_number() over (order by route_id, asset_id, position) as series_id, route_id, asset_id,
       routes.asset_class, component, position, parameter, criticality, coalesce(weight, 1) as criticality_weight,
       assets.asset_id is not null as is_known,
       case when retired_at <= as_of() then retired_at end as retired_at
from inspected join routes using (route_id) left join assets using (asset_id) left join criticalities using (criticality)
