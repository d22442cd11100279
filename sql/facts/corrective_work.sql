-- One row per corrective order row, with its breakdown. Orders are one breakdown when they are one job by their
-- number, or when one was raised while the asset was known to be down for another.
with corrective as materialized (
    select asset_id, asset_class, work_order_id, component, description, occurred_at, completed_at, is_failure,
           cost, labour_hours, coalesce(failed_at, reported_at) as started_at,
           case when downtime_hours > 0 then downtime_hours end as booked_hours,
           nullif(greatest(hours_between(reported_at, completed_at), 0), 0) as open_hours
    from placed_orders where category = 'corrective' and outcome = 'published'
),
-- An order closed this late waited for its paperwork, and says nothing of the stop.
late as (select 14 * 24 + 3 * quantile_disc(open_hours, 0.5) as late_hours from corrective),
booking as (select asset_id, count(booked_hours) > 0 as is_booked from corrective group by asset_id),
timed as materialized (
    select corrective.*, is_booked,
           case when is_booked then booked_hours when is_failure and open_hours <= late_hours then open_hours end as hours,
           -- A date with no time shows no overlap, and nor does an order that was left open for days.
           not is_failure or is_local_midnight(started_at) as is_untimed,
           case when not is_untimed then started_at + to_hours_span(coalesce(booked_hours, if(open_hours <= 72, open_hours, 1e-6)))
               end as down_until,
           row_number() over (order by asset_id, started_at, not is_failure, hours desc nulls last,
                              hash(work_order_id, description, cost, component, completed_at)) as row_no
    from corrective join booking using (asset_id) cross join late
),
numbered as (
    select row_no, asset_id, work_order_id,
           is_same_job(started_at, min(started_at) over same_number, lag(started_at) over same_number,
                       lag(completed_at) over same_number) as is_repeat
    from timed where work_order_id in (select work_order_id from corrective group by all having count(*) > 1)
    window same_number as (partition by asset_id, work_order_id order by row_no)
),
repeats as (
    select row_no, max(case when not is_repeat then row_no end)
        over (partition by asset_id, work_order_id order by row_no) as first_row_no
    from numbered qualify is_repeat
),
-- A row goes with the first of its number. Any other opens a stop, unless it falls within an earlier row's.
linked as (
    select row_no, coalesce(first_row_no, case
        when not is_failure then max(case when is_failure then row_no end) over earlier
        when not is_untimed and started_at < max(down_until) over earlier
            then max(case when not is_untimed then row_no end) over earlier end) as joins
    from timed left join repeats using (row_no)
    window earlier as (partition by asset_id order by row_no rows between unbounded preceding and 1 preceding)
    qualify joins is not null
),
followers as (
    with recursive chain (row_no, first_row_no) as (
        select row_no, joins from linked where joins not in (select row_no from linked)
        union all
        select linked.row_no, first_row_no from chain join linked on joins = chain.row_no
    )
    from chain
)
select timed.* exclude (down_until, open_hours), coalesce(first_row_no, row_no) as stop_id
from timed left join followers using (row_no)
