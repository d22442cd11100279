-- One row per job that needs a spare which cannot arrive in time.
select work_key, string_agg(distinct late.reason, ' ' order by late.reason) as reason
from year_jobs as job
join late_parts as late
    on late.asset_id = job.asset_id and late.component = job.component and late.position is not distinct from job.position
where turn = 1 and is_lead
group by work_key
