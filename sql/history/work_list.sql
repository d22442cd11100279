-- One row per job that is due within the horizon, or that an earlier run listed.
with needed as (
    select
        work_key, state, job.task, job.asset_id, job.asset_class, job.component, job.position, job.due_on, job.status,
        job.opened_at, job.failure_probability, job.location, job.priority, job.approval,
        -- The loss and the cost of a part count once, on the job that leads.
        if(job.done_with is null, job.expected_loss, null) as expected_loss,
        if(job.done_with is null, job.cost, null) as cost,
        job.work_order_id, job.done_order_id, job.done_with,
        dates.planned_on, dates.earliest_on, dates.latest_on, dates.stop_key,
        short_text(job.title) as short_text,
        concat_ws(' ',
            job.reason,
            case when job.done_with is not null then 'Another job is on the same part, and one order does both.'
                 when job.task = 'repair' and work_key in (select done_with from ranked_jobs)
                     then 'The part is also reaching its replacement age.' end,
            case when job.done_order_id is not null then format(
                'Order {} was completed for it, but the records do not show the work: correct that order.',
                job.done_order_id) end,
            placings.reason, late.reason
        ) as reason
    from ranked_jobs as job
    join job_states using (work_key)
    left join job_dates as dates using (work_key)
    left join placings using (work_key)
    left join late_jobs as late using (work_key)
),

-- Work that has begun stays due until its order closes, so that no scheduler cancels it.
finishing as (
    select
        work_key, now.state, task, asset_id, asset_class, component, position, due_on, 'due' as status, opened_at,
        location, approval, now.work_order_id, short_text,
        -- A day planned by a run with a later date is not kept.
        greatest(if(listed_at > as_of(), null, planned_on), local_date(as_of())) as planned_on, local_date(as_of()) as earliest_on,
        greatest(if(listed_at > as_of(), null, planned_on), local_date(as_of())) as latest_on,
        explanation || ' Its order has begun, so it is left to finish.' as reason
    from ended_jobs join job_states as now using (work_key)
    where not is_withdrawn
),

withdrawn as (
    select
        work_key, now.state, task, asset_id, asset_class, component, position, 'withdrawn' as status, opened_at,
        location, short_text,
        if(now.state = 'to_cancel', now.work_order_id, null) as work_order_id,
        case
            when now.state = 'to_check' and cause = 'silent' then format(
                '{} Leave order {} as it is until newer records come.', explanation, now.work_order_id)
            when now.state = 'to_check' then format(
                '{} Complete order {} if the work was done, and else cancel it.', explanation, now.work_order_id)
            when before.status = 'withdrawn' and before.state != 'to_check' then before.reason
            when left_orders.work_order_id is not null then format(
                '{} Order {} covered it and was still open: see whether it is wanted.', explanation,
                left_orders.work_order_id)
            else explanation
        end as reason
    from ended_jobs as before join job_states as now using (work_key) left join left_orders using (work_key)
    where is_withdrawn
)

select
    job.* exclude (priority),
    case when job.status != 'withdrawn' then row_number() over (order by job.status, job.priority nulls last, work_key) end
        as priority,
    case when job.task in ('replace', 'repair') then job.task end as work,
    case
        when job.status = 'withdrawn' then if(before.status = 'withdrawn', 'unchanged', 'withdrawn')
        when before.work_key is null or before.status = 'withdrawn' then 'new'
        when before.due_on is distinct from job.due_on then 'moved'
        else 'unchanged'
    end as how_changed,
    before.due_on as previous_due_on,
    before.planned_on as previous_planned_on,
    before.state as previous_state,
    if(how_changed = 'unchanged', before.changed_on, local_date(as_of())) as changed_on,
    how_changed as change,
    coalesce(numbers.asset_number, job.asset_id) as asset_number, numbers.site_id,
    coalesce(numbers.is_location, false) as is_location
from (from needed union all by name from finishing union all by name from withdrawn) as job
left join issued_jobs as before using (work_key)
left join asset_numbers as numbers on numbers.asset_id = job.asset_id
