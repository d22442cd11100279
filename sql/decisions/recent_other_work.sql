-- One row per observed life of a group with irregular planned work, over as much of it as fell in the last two years.
with periods as (
    select group_id, max(ended_at) - interval 2 year as since
    from lives semi join (from habits where irregular) using (group_id) where is_observed group by group_id
)
select group_id, age, ended_by in ('replacement', 'overhaul') as planned,
       greatest(entry_age, if(started_at < since, age * epoch(since - started_at) / epoch(ended_at - started_at), 0))
           as first_age
from lives join periods using (group_id)
where is_observed and ended_at > since
order by group_id, life_id
