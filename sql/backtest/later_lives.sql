-- One row per life that ran after the cutoff, with the moment from which it counts.
select life_id, asset_id, position, earlier_group, usage_then, age, entry_age, failed, ended_at,
       greatest(started_at, $cutoff) as counted_from, started_at <= $cutoff as is_first,
       case when lag(failed) over place then lag(age) over place end as failed_age
from lives join matched_groups using (group_id) join followed_assets using (asset_id)
where is_observed and ended_at > $cutoff and usage_then > 0
window place as (partition by group_id, asset_id, position order by life_id)
