-- One row per group with planned work at no regular age: how often that work would still come before the advised age.
with advised as (select unnest($groups::BIGINT[]) as group_id, unnest($intervals::DOUBLE[]) as advised_age)
select group_id, count(*) filter (ended_by in ('replacement', 'overhaul') and age < advised_age)
           / sum(greatest(least(age, advised_age) - entry_age, 0) order by life_id) as rate
from lives join advised using (group_id)
where used
group by group_id
