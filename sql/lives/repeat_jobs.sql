-- One row per job that repeats an earlier one of its type. A span is counted from the event's first order, so in a
-- run of overlapping jobs each event is found from the one before.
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
)
select job_no, max(case when job_no in (from firsts) then job_no end) over (order by job_no) as first_job_no
from crowded
qualify job_no <> first_job_no
