-- One row per failure after the cutoff. `earlier_group` is NULL where nothing could have been predicted for it.
select case when occurred_at <= followed_until then earlier_group end as earlier_group
from events left join followed_assets using (asset_id) left join matched_groups using (group_id)
where work_type = 'failure' and not is_minor and occurred_at > $cutoff
