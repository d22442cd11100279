-- One row per place where a component sits: every asset of a class has each of its components and positions.
-- Orders that cannot be placed among several positions share one further slot, which is not `pinned`.
with places as (
    select distinct group_id, position, true as pinned, true as by_position
    from named_positions join position_naming using (group_id) where several
    union all
    select group_id, sole_position, several is not true, false from known_groups
    left join position_naming using (group_id)
)
select row_number() over (order by group_id, asset_no, position)::INTEGER as slot_no,
       group_id, asset_no, position, pinned, by_position
from places join known_groups using (group_id) join fleet using (asset_class)
