-- One row per completed order of the work that the analysis ignores, and component. Its steps are one job.
select asset_id, component, work_order_id, coalesce(completed_at, reported_at) as occurred_at,
       sum(try_cast(cost as DECIMAL(18, 4)))::DOUBLE as cost, max(downtime_hours) as downtime_hours
from corrected_orders
where work_type = 'ignore' and not is_open
group by asset_id, component, work_order_id, occurred_at,
         case when work_order_id is null then (sheet_id, source_row) end
