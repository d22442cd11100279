-- One row per class, category and age of the orders that were open when the records end.
with bands (from_days, open_for) as (
    values (0, 'under 7 days'), (7, '7 to 29 days'), (30, '30 to 89 days'), (90, '90 to 364 days'), (365, 'a year or more')
),
ends as (select period_end from periods where period = 'all'),
orders as (
    select asset_class, min(category) as category, min(work_order_id) as number, min(reported_at) as reported_at,
           local_date(min(due_at)) < local_date(min(period_end)) as is_overdue, sum(try_cast(cost as DECIMAL(28, 4))) as cost,
           greatest(hours_between(min(reported_at), min(period_end)) / 24, 0) as days
    from unbooked_orders, ends where is_open and outcome in ('open', 'published')
    group by asset_class, asset_id, work_order_id, case when work_order_id is null then (sheet_id, source_row) end
)
select asset_class, category, from_days, open_for, count(*) as orders, sum(is_overdue::INT) as overdue_orders, sum(cost) as cost,
       min(reported_at) as oldest_reported_at, arg_min(number, (reported_at, number)) as oldest_order
from orders asof join bands on days >= from_days
group by all
