-- One row per observed life that reaches into the last two years of its group's records, with its ages within them.
with periods as (
    select group_id, max(ended_at) - interval 2 year as since from lives where is_observed group by group_id
)
select group_id, age_known, failed, age, epoch(started_at) / 86400 as started,
       greatest(entry_age, if(started_at < since, age * epoch(since - started_at) / epoch(ended_at - started_at), 0))
           as first_age
from lives join periods using (group_id)
where is_observed and ended_at > since
order by group_id, life_id
