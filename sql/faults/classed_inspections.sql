-- One row per inspection, with its asset's class as the register or else the latest order writes it.
with ordered as (
    select asset_id, arg_max(asset_class, (reported_at, asset_class)) as asset_class
    from corrected_orders where asset_class is not null group by asset_id
)
select inspections.*, coalesce(register.asset_class, ordered.asset_class) as asset_class
from inspections left join register using (asset_id) left join ordered using (asset_id)
