-- One row per inspection, with its component and position respelt.
select inspections.* replace (
    coalesce(component_names.name, component) as component, coalesce(position_names.name, position) as position)
from inspections
left join component_names on component = component_names.written
left join position_names on position = position_names.written
