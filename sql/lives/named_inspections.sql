-- One row per inspection, with its component respelt.
select inspections.* replace (coalesce(name, component) as component)
from inspections left join component_names on component = written
