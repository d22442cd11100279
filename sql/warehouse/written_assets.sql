-- One row per way in which an asset is written, at each of the CMMS's sites. The register's spelling comes first and
-- then the earliest, so that an asset keeps its ID as records are added.
with written as (
    select asset_id, site_id, null as first_at, concat(lower(asset_class), ' ', installed_at) as registered_as
    from warehouse.assets
    union all
    select asset_id, site_id, min(reported_at), null
    from warehouse.work_orders where reported_at <= $as_of::TIMESTAMP group by all
    union all
    select asset_id, site_id, min(inspected_at), null
    from warehouse.inspections where inspected_at <= $as_of::TIMESTAMP group by all
    union all
    select asset_id, site_id, min(read_at), null from warehouse.meters where read_at <= $as_of::TIMESTAMP group by all
    union all select distinct asset_id, site_id, null, null from warehouse.plans where asset_id is not null
    union all select distinct asset_id, null, null, null from warehouse.corrections
    union all
    select distinct member, null, null, null
    from warehouse.systems where member not in (select system_id from warehouse.systems)
)
select asset_id, site_id, min(registered_as) as registered_as
from written
where asset_id is not null  -- A cancelled order is stored whether or not it names an asset.
group by asset_id, site_id
order by min(registered_as) is null, min(first_at) nulls last, asset_id, site_id
