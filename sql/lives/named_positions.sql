-- One row per position that a group's orders name. A rare refinement of a common position ("right outlet" beside
-- "right") is that position, not one more component on every asset.
with named as (
    select asset_class, component, position, count(*) as n from whole_orders where position is not null group by all
)
select group_id, named.position as written, named.n,
       coalesce(arg_max(wider.position, (wider.n, wider.position)), named.position) as position
from named
join known_groups using (asset_class, component)
left join named as wider
    on wider.asset_class = named.asset_class and wider.component = named.component
   and starts_with(named.position, wider.position || ' ') and wider.n >= 5 * named.n
group by group_id, named.position, named.n
