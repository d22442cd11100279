-- One row per place where a component sits: each asset that has the component has each of its positions.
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
from places join fitted_parts using (group_id)
