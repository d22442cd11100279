-- One row per life that ran after the cutoff, with the moment from which it counts.
select life_id, asset_id, position, earlier_group, usage_then, age, entry_age, failed, ended_at, greatest(started_at, $cutoff) as counted_from
from lives join matched_groups using (group_id) join followed_assets using (asset_id)
where is_observed and ended_at > $cutoff and usage_then > 0
