-- One row per component that only the settings name, with those of its class that the records name.
select asset_class, quiet.component, list(other.component order by other.component) as recorded
from known_groups as quiet join known_groups as other using (asset_class)
where not (quiet.has_orders or quiet.has_lifetimes) and (other.has_orders or other.has_lifetimes)
group by all order by all
