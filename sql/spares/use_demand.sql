-- One row per part and what it fits, with the demand there.
select * exclude (never_failed), coalesce(never_failed, true) as never_failed,
       coalesce(own_years, class_years) as fleet_years
from stocked_uses
left join (select * rename (fleet_years as own_years) from group_demand) using (asset_class, component)
left join (select * rename (fleet_years as class_years) from class_service) using (asset_class)
left join dated_demand using (asset_class, component)
order by part_number, asset_class, component, problem
