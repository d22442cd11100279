-- One row per class and component. A class has the components that its orders, lifetimes or settings name.
with ordered as (
    select asset_class, component from renewing_rows where is_used and component is not null
    union
    select asset_class, component_names.name
    from (select asset_class, unnest(also_renewed) as written from renewing_rows where is_used and not is_open)
    join component_names using (written)
),
named as (
    select asset_class, component, true as has_orders, false as has_lifetimes from ordered
    union all select distinct asset_class, component, false, true from named_lifetimes
    union all select asset_class, component, false, false from configured_groups
),
complete as (
    select * from named
    union all select distinct asset_class, 'unspecified', false, false from fleet anti join named using (asset_class)
)
select (row_number() over (order by asset_class, component) - 1)::BIGINT as group_id, asset_class, component,
       bool_or(has_orders) as has_orders, bool_or(has_lifetimes) as has_lifetimes
from complete
group by asset_class, component
