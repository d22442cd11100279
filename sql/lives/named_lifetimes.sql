-- One row per row of a lifetimes file, with its names respelt and its blanks filled.
select lifetimes.* replace (
    class_names.name as asset_class, coalesce(component_names.name, 'unspecified') as component,
    coalesce(failed, true) as failed, coalesce(entry_age, 0) as entry_age,
    coalesce(count, 1)::BIGINT as count, coalesce(unit, 'hours') as unit)
from lifetimes join class_names on class_names.written = asset_class
left join component_names on component_names.written = component
