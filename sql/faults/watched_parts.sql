-- One row per part with values, where its class and component have had failures to learn from.
with parts as (
    select distinct asset_class, component, asset_id, position, named_in_orders
    from routed_inspections join routes using (route_id) where value is not null
)
select row_number() over (order by asset_class, component, asset_id, position) as part_no,
       dense_rank() over (order by asset_class, component) as kind_no, *,
       count(*) over (partition by asset_id, component) as positions
from parts
where asset_class in (select asset_class from events where work_type = 'failure' group by all having count(*) >= $least_failures)
