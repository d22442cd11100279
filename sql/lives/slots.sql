-- One row per place where a component sits: each asset that has the component has each of its positions.
-- Orders that cannot be placed among several positions share one further slot, which is not `pinned`.
with in_doubt as (from fleet where asset_class = 'unclassified' or not registered),
mentions as (
    select asset_no, component, count(*) as orders
    from (select asset_no, component from renewing_rows where is_used
          union all
          select asset_no, name
          from (select asset_no, unnest(also_renewed) as written from renewing_rows where is_used)
          join component_names using (written))
    semi join in_doubt using (asset_no)
    group by all
    union all
    select distinct asset_no, component, 0 from named_inspections join in_doubt using (asset_id)
),
named as (
    select group_id, asset_no, sum(orders) as orders
    from mentions join in_doubt using (asset_no) join known_groups using (asset_class, component) group by all
),
sizes as (select asset_class, count(*) as assets from in_doubt group by asset_class),
spread as (
    select group_id, asset_class, assets, carriers, assets * (1 - pow(1 - 1 / assets, orders)) as by_chance
    from (select group_id, count(*) as carriers, sum(orders) as orders from named group by group_id)
    join known_groups using (group_id) join sizes using (asset_class)
    where component <> 'unspecified' and has_orders
),
-- Machines of one kind share several parts, one of them on most, and their orders spread nearly as chance would.
likeness as (
    select count(*) filter (carriers > 1) >= 3 and max(carriers / assets) >= 0.75
           and sum(carriers - 1) >= 0.7 * sum(by_chance - 1 order by group_id) as are_alike
    from spread where asset_class = 'unclassified'
),
restricted as (
    select group_id from spread cross join likeness
    where carriers < 0.5 * by_chance or (asset_class = 'unclassified' and not are_alike)
),
-- One row per group and asset that has the part. Registered assets of one class are alike. Others lack a part whose
-- orders fall on under half as many assets as chance would spread them over. Assets with no class have only the parts
-- that they are known to have, unless their orders show them to be machines of one kind.
fitted_parts as (
    select group_id, asset_no
    from (from known_groups anti join restricted using (group_id)) join fleet using (asset_class)
    union all
    select group_id, asset_no
    from known_groups join restricted using (group_id) join (from fleet anti join in_doubt using (asset_no))
        using (asset_class)
    union all
    select group_id, asset_no from named semi join restricted using (group_id)
),
places as (
    select distinct group_id, position, true as pinned, true as by_position
    from named_positions join position_naming using (group_id) where several
    union all
    select group_id, sole_position, several is not true, false from known_groups
    left join position_naming using (group_id)
)
select row_number() over (order by group_id, asset_no, position)::INTEGER as slot_no,
       group_id, asset_no, position, pinned, by_position
from places join fitted_parts using (group_id)
