-- One row per asset, with its class as written: the register's, or else that of its latest order.
with ordered as (
    select asset_id, arg_max(asset_class, (reported_at, asset_class)) filter (asset_class is not null) as asset_class
    from corrected_orders group by asset_id
)
select asset_id, coalesce(register.asset_class, ordered.asset_class, 'unclassified')
from register full join ordered using (asset_id)
order by asset_id
