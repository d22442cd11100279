-- One row per observed life on an asset, unless its group's life is `fixed`, with its times in seconds. Age is taken to have risen evenly.
select slot, entry_age, greatest(age, entry_age) as age, failed, age_known, epoch(ended_at) as end_time,
       end_time - if(age > entry_age, (1 - entry_age / age) * (end_time - epoch(started_at)), 0) as entry_time
from lives join watched_slots as slots on slots.group_id = lives.group_id and slots.asset_id = lives.asset_id
    and slots.position is not distinct from lives.position
-- A failure that opens an asset's record says nothing of its rate.
where is_observed and (age > entry_age or failed and age_known)
  and lives.group_id not in (select group_id from life_models where evidence = 'fixed')
order by life_id
