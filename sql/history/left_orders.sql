-- One row per job that ends tonight while the order that covered it stays open, with no key by which to cancel it.
select distinct job.work_key, job.work_order_id
from ended_jobs as job
join named_orders as open_order on order_name = job.work_order_id and open_order.asset_id = job.asset_id
where job.state = 'ordered' and cause is distinct from 'silent' and open_order.work_key is null and not has_started
    and order_name not in (select work_order_id from covered_jobs where work_order_id is not null)
