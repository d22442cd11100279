-- One row per component in service, with its model. `cycle_age` is what its interval is counted against: its own age, or under block
-- replacement all that its position has served since the last planned replacement.
with block_lives as (
    select life_id, group_id, asset_id, position, age, started_at,
           max(case when ended_by in ('replacement', 'overhaul') then life_id else 0 end)
               over (partition by group_id, asset_id, position) as last_planned
    from lives
    where asset_id is not null and group_id in (select group_id from pm_intervals where policy = 'block')
),
cycles as (
    select max(life_id) as life_id, sum(age order by life_id) as served, min(started_at) as served_from
    from block_lives
    where life_id > last_planned
    group by group_id, asset_id, position
)
select life_id, lives.group_id, asset_id, lives.asset_class, lives.component, position, age, lives.age_unit, age_known,
       started_at, coalesce(served, age) as cycle_age, coalesce(served_from, started_at) as cycle_started_at,
       assets.usage_per_hour, part_models.* exclude (life_id, group_id, slot),
       early_window, early_hazard_after_repair, early_hazard_when_new, retained_age_share, wears
from lives join assets using (asset_id) join part_models using (life_id) left join cycles using (life_id)
join life_models on life_models.group_id = lives.group_id
