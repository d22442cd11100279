-- One row per registered asset and column of the register that could be an attribute.
select asset_id, unnest(map_keys(attributes)) as heading, unnest(map_values(attributes)) as value from register
union all
select asset_id, unnest(['location', 'criticality', 'description', 'installed_at', 'operating_hours_per_year']),
       unnest([location, criticality::VARCHAR, description, installed_at::VARCHAR, operating_hours_per_year::VARCHAR])
from register
