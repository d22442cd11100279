-- One row per route. Inspections may watch a component that no order has named: then only the settings know its costs.
with named as (select distinct asset_class, component from events where component <> 'unspecified')
select route_settings.*, named.component is not null as named_in_orders,
       coalesce(alarm_low, alarm_high) is not null as has_alarm, booked_failure_cost,
       coalesce(set_planned_cost, planned_cost) as planned_cost,
       coalesce(set_failure_cost, failure_cost) as failure_cost,
       coalesce(set_planned_downtime_hours, planned_downtime_hours) as planned_downtime_hours,
       coalesce(set_failure_downtime_hours, failure_downtime_hours) as failure_downtime_hours,
       coalesce(set_downtime_cost_per_hour, downtime_cost_per_hour) as downtime_cost_per_hour
from route_settings left join named using (asset_class, component)
left join components on components.asset_class = route_settings.asset_class and components.component = case
    when (route_settings.asset_class, route_settings.component) in (select (asset_class, component) from components)
    then route_settings.component else 'unspecified' end
