-- One row per job that is due within the horizon, or that an earlier run listed.
with listed as (
    select
        work_key, job.task, job.asset_id, job.asset_class, job.component, job.position, job.due_on, job.status,
        case when job.task in ('replace', 'repair') then job.task end as work,
        case
            when before.work_key is null or before.status = 'withdrawn' then 'new'
            when before.due_on is distinct from job.due_on then 'moved'
            else 'unchanged'
        end as how_changed,
        before.due_on as previous_due_on,
        before.planned_on as previous_planned_on,
        case when how_changed = 'unchanged' then before.changed_on else local_date(as_of()) end as changed_on,
        job.opened_at, job.failure_probability, job.expected_loss, job.cost, job.location, job.priority, job.approval,
        job.work_order_id, job.done_order_id, job.done_with,
        dates.planned_on, dates.earliest_on, dates.latest_on, dates.stop_key,
        short_text(job.title) as short_text,
        concat_ws(' ',
            job.reason,
            case when job.done_with is not null then 'Another job is on the same part, and one order does both.' end,
            case when job.done_order_id is not null then format(
                'Order {} was completed for it, but the records do not show the work: correct that order.',
                job.done_order_id) end
        ) as reason
    from ranked_jobs as job
    left join job_dates as dates using (work_key)
    left join issued_jobs as before using (work_key)
),

-- Only an order that carries the key is named: a scheduler must never cancel one that somebody else raised.
keyed_orders as (select work_key, min(order_name) as work_order_id from named_orders group by all),

withdrawn as (
    select
        work_key, work, task, asset_id, asset_class, component, position, short_text, location,
        keyed_orders.work_order_id,
        'withdrawn' as status,
        case when before.status = 'withdrawn' then 'unchanged' else 'withdrawn' end as how_changed,
        due_on as previous_due_on,
        planned_on as previous_planned_on,
        case when before.status = 'withdrawn' then changed_on else local_date(as_of()) end as changed_on,
        case
            when before.status = 'withdrawn' then before.reason
            when task = 'replace' and advice.approval = 'rejected' then 'The interval was rejected.'
            when task = 'replace' and advice.approval = 'proposed' and $require_approval
                then 'The interval is not approved.'
            when task = 'replace' and advice.held_interval is not null and advice.working_interval is null
                then 'The advice is weak or fails a check, so it makes no work until it is approved.'
            else 'The work was done, the component failed, or the work is no longer advised.'
        end as reason
    from issued_jobs as before
    anti join listed using (work_key)
    left join keyed_orders using (work_key)
    left join pm_intervals as advice using (asset_class, component)
    where before.status != 'withdrawn' or before.changed_on >= $forget_before or keyed_orders.work_order_id is not null
)

select jobs.* rename (how_changed as change), coalesce(asset_number, asset_id) as asset_number, site_id
from (from listed union all by name from withdrawn) as jobs
left join asset_numbers using (asset_id)
