-- One row per way in which the records spell a class, a component or a position.
with classes (written) as (
    select asset_class from register union all select asset_class from lifetimes
    union all select asset_class from corrected_orders anti join (from register where asset_class is not null)
        using (asset_id)
),
components (written) as (
    select component from corrected_orders union all select unnest(also_renewed) from corrected_orders
    union all select component from lifetimes union all select component from inspections
)
select 'class' as kind, written, count(*) as uses from classes group by written
union all select 'component', written, count(*) from components group by written
union all select 'position', position, count(*)
from (select position from corrected_orders union all select position from inspections) group by position
