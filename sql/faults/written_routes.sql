-- One row per class, component and parameter as the inspections write them, the commonest first.
select coalesce(asset_class, 'unclassified'), coalesce(component, ''), parameter
from {inspections} group by all order by count(*) desc, 1, 2, 3
