-- One row per breakdown or replacement: the days from it to the next in its slot, or to the last order of the site.
with ends as (select max(last_record_at) as last_at from fleet),
firsts as (
    select job_no, slot_no, group_id, is_failure, occurred_at, greatest(occurred_at, completed_at) as done_at
    from jobs anti join breakdown_jobs using (job_no)
    semi join (from group_rules where duplicate_window_hours >= 24) using (group_id)
    where pinned
)
select job_no, group_id, is_failure, lead(job_no) over later as next_job_no,
       coalesce(lead(is_failure) over later, false) as next_failed,
       ceil(hours_between(done_at, coalesce(lead(occurred_at) over later, last_at)) / 24)::INTEGER as days
from firsts cross join ends
window later as (partition by slot_no order by occurred_at, job_no)
