-- One row per open order of any type, with its names spelt as the lives spell them.
select work_order_id, work_key, asset_id, fleet.asset_class, component_names.name as component,
       coalesce(named_positions.position, position_names.name) as position, work_type, reported_at, orders.description,
       has_started, missing_from
from typed_orders as orders
join fleet using (asset_id)
left join component_names on component_names.written = orders.component
left join position_names on position_names.written = orders.position
left join known_groups on known_groups.asset_class = fleet.asset_class and known_groups.component = component_names.name
left join named_positions
    on named_positions.group_id = known_groups.group_id and named_positions.written = position_names.name
where is_open
