-- One row per asset. The assets and their classes are numbered from 0.
select row_number() over (order by asset_id) - 1 as asset_no, dense_rank() over (order by asset_class) - 1 as class_no,
       asset_id, asset_class, clock, usage_per_hour, observed_from, observed_until, silent, registered
from assets
