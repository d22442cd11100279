-- One row per failure that only follows up an earlier one. In a chain, all follow up the first.
with recursive links as materialized (
    select next_job_no as job_no, job_no as earlier_job_no
    from job_gaps join follow_up_windows using (group_id)
    where is_failure and next_failed and days <= window_days
),
chains (job_no, first_job_no) as (
    select job_no, earlier_job_no from links where earlier_job_no not in (select job_no from links)
    union all
    select links.job_no, first_job_no from chains join links on links.earlier_job_no = chains.job_no
)
from chains
