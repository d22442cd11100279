-- One row per group and asset that has the part. The assets of a class are alike, unless nothing says so: they have no
-- class, or no register lists them and the part's orders fall on under half as many as chance would spread them over.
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
restricted as (
    select group_id
    from (select group_id, count(*) as carriers, sum(orders) as orders from named group by group_id)
    join known_groups using (group_id) join sizes using (asset_class)
    where component <> 'unspecified' and has_orders and (
        asset_class = 'unclassified' or carriers < 0.5 * assets * (1 - pow(1 - 1 / assets, orders)))
)
select group_id, asset_no
from (from known_groups anti join restricted using (group_id)) join fleet using (asset_class)
union all
select group_id, asset_no
from known_groups join restricted using (group_id) join (from fleet anti join in_doubt using (asset_no))
    using (asset_class)
union all
select group_id, asset_no from named semi join restricted using (group_id)
