-- One row per job that is part of an earlier one's breakdown: a repeat, or a replacement within a failure's span,
-- which is its repair. One dated with no time may be from any hour of that day.
with failures as (from jobs anti join repeat_jobs using (job_no) where is_failure),
replacements as (
    select job_no, jobs.slot_no, reported_at, jobs.occurred_at, limit_hours,
           jobs.occurred_at + case when is_local_midnight(jobs.occurred_at) then interval '23:59:59'
               else interval 0 second end as latest_at
    from jobs anti join repeat_jobs using (job_no) join repair_limits using (group_id)
    where not is_failure
),
repairs as (
    select replacements.job_no, failures.job_no as failure_job_no
    from replacements
    asof join failures on failures.slot_no = replacements.slot_no and failures.occurred_at <= latest_at
    where replacements.occurred_at <= failures.span_end + interval 1 microsecond
       or (replacements.reported_at between failures.occurred_at and span_end
           and hours_between(failures.occurred_at, replacements.occurred_at) <= limit_hours)
)
select repeat_jobs.job_no, coalesce(failure_job_no, first_job_no) as first_job_no
from repeat_jobs left join repairs on repairs.job_no = first_job_no
union all
select job_no, failure_job_no from repairs
