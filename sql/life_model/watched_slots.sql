-- One row per slot: a place on an asset that has an observed life, or a part in service.
with places as (
    select distinct group_id, asset_id, position from lives where asset_id is not null and (is_observed or in_service)
)
select row_number() over (order by group_id, asset_id, position) - 1 as slot,
       dense_rank() over (order by asset_id) - 1 as asset, *
from places order by slot
