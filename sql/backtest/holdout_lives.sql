-- One row per life that ran after the cutoff: the ages between which it counts.
select lives.earlier_group as "group", coalesce(part, -1) as part,
       least(greatest(age - (clock - first_clock), entry_age), age) as from_age,
       age as to_age, failed, usage_then as usage_per_hour
from clocked_lives as lives
left join earlier_parts as parts on parts.asset_id = lives.asset_id and parts.earlier_group = lives.earlier_group
    and parts.position is not distinct from lives.position
order by life_id
