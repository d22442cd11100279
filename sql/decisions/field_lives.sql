-- One row per usable life of the chosen groups, with the repair that began it. Lives known only to an interval, or
-- tested under stress, keep their whole group out.
with chained as (
    select group_id, life_id, age, entry_age, failed, count, used, started_at,
           asset_id is not null and entry_age = 0 and coalesce(lag(failed) over slot, false) as after_repair,
           lag(age) over slot as earlier_age, lag(used) over slot as earlier_used, asset_id
    from lives
    where group_id in (select unnest($groups::BIGINT[]))
      and group_id not in (select group_id from lives where age_lower is not null or stress is not null)
    window slot as (partition by group_id, asset_id, position order by life_id)
)
select life_id, group_id as "group", (hash(asset_id) >> 1)::BIGINT as asset, age, entry_age, failed, count::DOUBLE as count,
       coalesce(epoch(started_at) / 86400, 'nan') as started, if(after_repair, earlier_age, 0) as repaired_age,
       after_repair and earlier_used as follows
from chained
where used
order by group_id, life_id
