-- One row per breakdown: a stop of an asset for corrective work.
with stops as (
    select job_id, row_number() over (partition by asset_id order by job_id) as breakdown_no,
           max(completed_at) as completed_at, count(*) as orders, sum(cost)::DOUBLE as cost,
           round(sum(downtime_hours)::DOUBLE, 9) as downtime_hours
    from booked_work where category = 'corrective' group by job_id, asset_id
)
select asset_id, asset_class, breakdown_no, occurred_at as started_at,
       stops.completed_at, stops.downtime_hours,
       case when stops.downtime_hours is not null then if(is_booked, 'booked', 'elapsed') end as downtime_source,
       stops.cost, orders, work_order_id, description
from booked_work join stops using (job_id) where opens_job
