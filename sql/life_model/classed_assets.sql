-- One row per asset, with its class numbered.
select asset_id, asset_class, clock, dense_rank() over (order by asset_class) as class_no
from assets
order by asset_id
