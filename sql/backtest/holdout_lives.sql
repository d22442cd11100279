-- One row per life that ran after the cutoff: the ages between which it counts, and the part then in its place.
-- Later records may name other positions, and then a like part of the same asset stands in.
with on_asset as (select earlier_group, asset_id, min(part) as part from earlier_parts group by all)
select lives.earlier_group as "group", coalesce(parts.part, on_asset.part, -1) as part,
       least(greatest(age - (clock - first_clock), entry_age), age) as from_age,
       age as to_age, failed, usage_then as usage_per_hour, is_first, failed_age
from clocked_lives as lives
left join on_asset on on_asset.asset_id = lives.asset_id and on_asset.earlier_group = lives.earlier_group
left join earlier_parts as parts on parts.asset_id = lives.asset_id and parts.earlier_group = lives.earlier_group
    and parts.position is not distinct from lives.position
order by life_id
