-- One row per value of some keys, with the totals of its jobs. `add_up` fills in the keys.
select {keys}, count(*) filter (is_job) as jobs,
       count(*) filter (kind = 'failure') as failures,
       count(*) filter (kind = 'minor') as minor_repairs,
       sum(cost)::DOUBLE as cost,
       case when count(cost) > 0 then coalesce(sum(cost) filter (category = 'corrective'), 0)::DOUBLE end
           as corrective_cost,
       case when count(cost) > 0 then coalesce(sum(cost) filter (category = 'planned'), 0)::DOUBLE end as planned_cost,
       case when count(cost) > 0 then coalesce(sum(cost) filter (category = 'routine'), 0)::DOUBLE end as other_cost,
       count(cost) as jobs_with_cost,
       max(cost)::DOUBLE as largest_cost,
       round(sum(downtime_hours)::DOUBLE, 9) as downtime_hours
from booked_jobs
group by all
