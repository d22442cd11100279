-- One row per completed order that carries a job's key.
select work_key, work_order_id, asset_id, coalesce(completed_at, reported_at) as done_at
from work_orders
where work_key is not null and not is_open
