-- One row per life that was observed, is fit to use or is in service, with the repair that began it. Days are from 1970.
-- The lives of an accelerated test inform the prior, and not the likelihood.
with chained as (
    select group_id, life_id, asset_id, position, age, entry_age, age_lower, failed, count, used, age_known, is_observed,
           in_service, started_at, ended_at,
           (is_observed or used or in_service) and not (stress is not null and group_id in (select group_id from test_estimates))
               as kept,
           asset_id is not null and entry_age = 0 and age_known and coalesce(lag(failed) over place, false) as after_repair,
           lag(age) over place as earlier_age, lag(is_observed or used) over place as earlier_kept
    from lives
    window place as (partition by group_id, asset_id, position order by life_id)
)
select chained.group_id as "group", (hash(chained.asset_id) >> 1)::BIGINT as asset, age, entry_age, failed, count::DOUBLE as count,
       coalesce(epoch(started_at) / 86400, 'nan') as started, coalesce(epoch(ended_at) / 86400, 'nan') as ended,
       if(after_repair, earlier_age, 0) as repaired_age, after_repair and earlier_kept as follows, life_id,
       coalesce(slot, -1) as slot, coalesce(age_lower, 'nan') as age_lower, used, coalesce(age_known, true) as age_known,
       coalesce(is_observed, false) and slot is not null as observed, coalesce(in_service, false) as in_service,
       0::DOUBLE as virtual_age
from chained
left join watched_slots as slots on slots.group_id = chained.group_id and slots.asset_id = chained.asset_id
    and slots.position is not distinct from chained.position
where kept
order by chained.group_id, life_id
