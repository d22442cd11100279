-- One row per component in service. `cycle_age` is what its interval is counted against: its own age, or under block
-- replacement all that its position has served since the last planned replacement.
with block_lives as (
    select life_id, group_id, asset_id, position, age,
           max(case when ended_by in ('replacement', 'overhaul') then life_id else 0 end)
               over (partition by group_id, asset_id, position) as last_planned
    from lives
    where asset_id is not null and group_id in (select group_id from pm_intervals where policy = 'block')
),
cycles as (
    select max(life_id) as life_id, sum(age order by life_id) as served
    from block_lives
    where life_id > last_planned
    group by group_id, asset_id, position
)
select life_id, group_id, asset_id, lives.asset_class, component, position, age, lives.age_unit, age_known, started_at,
       coalesce(served, age) as cycle_age, assets.usage_per_hour
from lives join assets using (asset_id) left join cycles using (life_id)
where lives.in_service
order by group_id, life_id
