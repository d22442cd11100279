-- One row per life that ran after the cutoff: the ages between which it counts.
select earlier_group as "group", least(greatest(age - (clock - first_clock), entry_age), age) as from_age,
       age as to_age, failed, usage_then as usage_per_hour
from clocked_lives order by life_id
