-- One row per job to list. The year's plan may bring a job within the horizon, and one that it defers is to get no order.
select
    job.* exclude (is_listed),
    case when deferred then 'later' when planned_on <= $horizon_end then 'due'
         when job.due_on > $horizon_end then 'later' else 'due' end as status
from foreseen_jobs as job left join placings using (work_key)
where is_listed or planned_on <= $horizon_end
