-- One row per job that is part of an earlier one's breakdown: a repeat, or a replacement within a failure's span,
-- which is its repair. One dated with no time may be from any hour of that day.
with recursive overlapping as materialized (
    select job_no from jobs
    qualify occurred_at <= max(span_end) over (
        partition by slot_no, is_failure order by job_no rows between unbounded preceding and 1 preceding)
),
crowded as materialized (
    select job_no, occurred_at, span_end,
           max(case when job_no not in (from overlapping) then job_no end) over (order by job_no) as run_no
    from jobs
    where job_no in (select job_no from overlapping union all select job_no - 1 from overlapping)
),
next_outside as materialized (
    select crowded.job_no, later.job_no as next_job_no
    from crowded
    asof join (select run_no, occurred_at, min(job_no) as job_no from crowded group by all) as later
        on later.run_no = crowded.run_no and later.occurred_at > crowded.span_end
),
firsts (job_no) as (
    select distinct run_no from crowded
    union all
    select next_job_no from firsts join next_outside using (job_no)
),
-- One row per job that repeats an earlier one of its type. A span is counted from the event's first order, so in a
-- run of overlapping jobs each event is found from the one before.
repeat_jobs as (
    select job_no, max(case when job_no in (from firsts) then job_no end) over (order by job_no) as first_job_no
    from crowded
    qualify job_no <> first_job_no
),
failures as (from jobs anti join repeat_jobs using (job_no) where is_failure),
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
