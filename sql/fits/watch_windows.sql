-- One row per group and asset that was observed for some time, numbered from 0.
with numbered_assets as (
    select asset_id, row_number() over (order by asset_id) - 1 as asset_no from assets
)
select row_number() over (order by group_id, asset_no) - 1 as window_no, group_id, asset_no, asset_id,
       greatest(clock_start, 0) as clock_start, clock_end, units
from exposures join numbered_assets using (asset_id)
where clock_end > greatest(clock_start, 0)
