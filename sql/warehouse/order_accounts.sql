-- One row per total of order rows: those `read`, and each lot that never reaches `work_orders`.
with left_out as (
    select case when status = 'cancelled' then 'cancelled' else 'after_records_end' end as outcome, cost, downtime_hours
    from warehouse.work_orders where status = 'cancelled' or reported_at > $as_of::TIMESTAMP
    union all
    select 'set_aside', cost, downtime_hours from open_set_aside where kind = 'work_orders'
    union all
    select 'superseded', cost, downtime_hours
    from warehouse.set_aside semi join (from warehouse.sheets where kind = 'work_orders') using (sheet_id)
    anti join open_set_aside using (sheet_id, source_row)
),
-- An order that was completed later is there, but with nothing booked yet.
unfinished as (
    select {amounts} from warehouse.work_orders
    where status <> 'cancelled' and reported_at <= $as_of::TIMESTAMP and completed_at > $as_of::TIMESTAMP
)
from warehouse.order_ledger
union all select outcome, {amounts} from left_out group by outcome
union all select 'after_records_end', 0, cost, downtime_hours from unfinished
