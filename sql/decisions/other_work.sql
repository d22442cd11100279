-- One row per usable life of a group with irregular planned work, which takes the place of failure as the event.
select group_id as "group", age, ended_by in ('replacement', 'overhaul') as failed, entry_age, count::DOUBLE as count
from lives
where used and group_id in (select group_id from habits where irregular)
order by group_id, age, life_id
