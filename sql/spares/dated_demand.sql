-- One row per class and component: its open faults, and the days until each replacement in the year's plan.
-- A replacement that is done with a fault's repair takes no part of its own.
with faults as (select asset_class, component, count(*) as open_faults from risk_ranking where place_in_job = 1 group by all),
jobs as (
    select asset_class, component, list(planned_on - local_date(as_of())) as job_days
    from year_plan as job
    where task = 'replace' and not deferred and not exists (
        from year_plan as repair where repair.task = 'repair' and repair.position is not distinct from job.position
            and (repair.asset_id, repair.component, repair.planned_on) = (job.asset_id, job.component, job.planned_on))
    group by all
)
select asset_class, component, coalesce(open_faults, 0) as open_faults, coalesce(job_days, []) as job_days
from faults full join jobs using (asset_class, component)
