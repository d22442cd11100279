-- One row per asset: its number and site in the CMMS, for the files that are imported there.
-- It is a location if the exports give its key as a location's, and never as an asset's.
with keys as (
    select distinct asset_id as written, site_id, is_location from warehouse.work_orders
    union all select asset_id, site_id, is_location from warehouse.assets
)
select ids.asset_id, min(asset_number) as asset_number, min(ids.site_id) as site_id,
       coalesce(bool_and(is_location), false) as is_location
from asset_ids as ids
left join keys on keys.written = ids.written and keys.site_id is not distinct from ids.site_id
group by ids.asset_id
