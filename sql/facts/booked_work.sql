-- One row per order row in the totals. Every published sum of jobs, money or hours is a sum over these rows.
-- `downtime_hours` is the row's share of its job's: hours that several rows of a job cover are counted once.
-- All rows of a job occur together: a breakdown (`job_id` above 0) when it began, and other work when it ended.
-- Figures are decimals, whose sums come out the same in any order.
with work as materialized (
    select *, 'corrective' as category, row_no = stop_id as opens_job, stop_id as job_id,
           -- Without a time of day, only a shared number shows that two rows book the same hours.
           case when is_untimed and is_failure and is_booked then coalesce(work_order_id, '#' || row_no) end as apart
    from corrective_work
    union all by name
    select *, job_id = row_no as opens_job from (
        select *, case when work_order_id is null then row_no
                       else min(row_no) over (partition by asset_id, work_order_id, category, reported_at) end as job_id
        from (select asset_id, asset_class, work_order_id, category, reported_at, occurred_at, completed_at, cost,
                     labour_hours, plan_id, due_at, description, true as is_booked, occurred_at as started_at,
                     if(work_type = 'overhaul', 'overhaul', component) as component, work_type = 'failure' as is_repair,
                     case when downtime_hours > 0 then downtime_hours end as booked_hours, booked_hours as hours,
                     -row_number() over (order by sheet_id, source_row, asset_id, component) as row_no
              from placed_orders where category <> 'corrective' and outcome = 'published'))
),
several as materialized (from work where job_id in (select job_id from work where not opens_job)),
dates as (
    select job_id, if(job_id > 0, min(started_at), max(started_at)) as job_at, bool_or(hours > 0) as job_has_hours
    from several group by job_id
),
starts as (
    select job_id, apart, started_at, max(hours) as longest, sum(try_cast(hours as DECIMAL(28, 13)))::DOUBLE as summed
    from several where hours > 0 group by all
),
shares as (
    select job_id, apart, started_at,
           greatest(longest - greatest(max(offset_hours + longest) over earlier - offset_hours, 0), 0) / summed as share
    from (select *, hours_between(min(started_at) over (partition by job_id), started_at) as offset_hours from starts)
    window earlier as (partition by job_id, apart order by started_at rows between unbounded preceding and 1 preceding)
)
select work.job_id, opens_job, asset_id, asset_class, work_order_id, category, component, description, plan_id, due_at,
       coalesce(job_at, work.started_at) as occurred_at, work.started_at, completed_at,
       coalesce(is_repair, false) as is_planned_repair, work.apart is not null as is_untimed, is_booked,
       try_cast(nullif(cost, 0) as DECIMAL(28, 4)) as cost, try_cast(labour_hours as DECIMAL(18, 4)) as labour_hours,
       try_cast(booked_hours as DECIMAL(28, 13)) as booked_hours,
       try_cast(hours * coalesce(share, 1) as DECIMAL(28, 13)) as downtime_hours,
       coalesce(job_has_hours, hours > 0, false) as job_has_hours
from work left join dates using (job_id) left join shares
    on shares.job_id = work.job_id and shares.started_at = work.started_at and shares.apart is not distinct from work.apart
