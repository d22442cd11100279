-- One row per job that is part of an earlier one's event.
select breakdown_jobs.job_no, coalesce(follow_ups.first_job_no, breakdown_jobs.first_job_no) as first_job_no
from breakdown_jobs left join follow_ups on follow_ups.job_no = breakdown_jobs.first_job_no
union all
select job_no, first_job_no from follow_ups
