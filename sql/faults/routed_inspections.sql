-- One row per inspection, with its route.
select inspections.* exclude (parameter, component), route_id
from named_inspections as inspections left join assets using (asset_id)
join route_names on route_names.asset_class = coalesce(assets.asset_class, 'unclassified')
    and written_parameter = inspections.parameter and written_component = coalesce(inspections.component, '')
