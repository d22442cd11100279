-- The later analysis, narrowed to the assets and groups that were known at the cutoff.
-- `known_assets` and `known_groups_then` come from the earlier analysis.

-- One row per asset: how long it was watched after the cutoff.
create table followed_assets as
select asset_id, hours_between(getvariable('cutoff'), observed_until) as hours, observed_until
from assets semi join known_assets using (asset_id)
where observed_until > getvariable('cutoff');

-- One row per failure after the cutoff. `earlier_group` is NULL where nothing could have been predicted for it.
create table later_failures as
select case when followed_assets.asset_id is not null then earlier_group end as earlier_group
from events
left join followed_assets on followed_assets.asset_id = events.asset_id and occurred_at <= observed_until
left join known_groups_then using (group_id)
where work_type = 'failure' and occurred_at > getvariable('cutoff');

-- One row per life that ran after the cutoff, with the moment from which it counts.
create table later_lives as
select life_id, asset_id, earlier_group, usage_then, age, entry_age, failed, ended_at,
       greatest(started_at, getvariable('cutoff')) as counted_from
from lives join known_groups_then using (group_id) join known_assets using (asset_id)
where is_observed and ended_at > getvariable('cutoff') and usage_then > 0;
