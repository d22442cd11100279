-- One row per group whose practice the PM plans give: the median, over its assets, of each one's shortest plan.
-- An asset's own plan goes before that of its class.
with usable as (from read_plans where plan_interval is not null),
of_classes as (select group_id, min(plan_interval) as of_class from usable where asset_id is null group by all),
of_assets as (select group_id, asset_id, min(plan_interval) as own from usable where asset_id is not null group by all),
planned as (select distinct group_id, asset_class from usable)
select group_id, median(coalesce(own, of_class)) as plan_interval
from planned
left join (select asset_id, asset_class from assets where in_service) using (asset_class)
left join of_assets using (group_id, asset_id)
left join of_classes using (group_id)
group by group_id
having count(coalesce(own, of_class)) >= $least_share * count(*)
