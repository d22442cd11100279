-- One row per breakdown: a stop of an asset for corrective work. Orders are one breakdown when they share a number,
-- with no month's silence between them, or when one was raised while the asset was known to be down for another.
with corrective as (
    select asset_id, work_order_id, reported_at, completed_at, cost, downtime_hours, sheet_id, source_row,
           coalesce(work_order_id is null or hours_between(lag(reported_at) over same_number, reported_at) > 30 * 24, true)
               as opens_job
    from corrected_orders anti join planned_repairs using (sheet_id, source_row)
    where work_type = 'failure'
    window same_number as (partition by asset_id, work_order_id order by reported_at, sheet_id, source_row)
),
numbered as (
    select *, sum(opens_job::INT) over (
        partition by asset_id, work_order_id order by reported_at, sheet_id, source_row) as job_no
    from corrective
),
-- A date with no time shows no overlap, and nor does an order that was left open for days.
jobs as (
    select asset_id, min(reported_at) as started_at, max(completed_at) as completed_at, count(*) as orders,
           sum(try_cast(cost as DECIMAL(18, 4))) as cost, max(downtime_hours) as downtime_hours,
           case when is_local_midnight(min(reported_at)) then null
                when max(downtime_hours) > 0 then min(reported_at) + to_seconds(least(max(downtime_hours), 1e5) * 3600)
                when hours_between(min(reported_at), max(completed_at)) between 1e-6 and 72 then max(completed_at)
                else min(reported_at) + interval 1 microsecond end as down_until,
           min((sheet_id, source_row)) as first_row
    from numbered group by asset_id, work_order_id, job_no
),
marked as (
    select *, coalesce(started_at >= max(down_until) over earlier or down_until is null, true) as opens_stop from jobs
    window earlier as (partition by asset_id order by started_at, first_row rows between unbounded preceding and 1 preceding)
),
stops as (
    select *, sum(opens_stop::INT) over (partition by asset_id order by started_at, first_row) as stop_no from marked
)
select asset_id, min(started_at) as started_at, max(completed_at) as completed_at, sum(orders)::BIGINT as orders,
       sum(cost)::DOUBLE as cost, max(downtime_hours) as downtime_hours
from stops group by asset_id, stop_no
