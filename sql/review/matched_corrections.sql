-- One row per row of corrections, in the order of loading, with the rows of the orders that it names.
-- A numbered order is known by its number and either its asset or its day, as when exports are merged.
with fixes as (select *, row_number() over (order by sheet_id, source_row) as fix_id from corrections),
matches as (
    select fix_id, orders.sheet_id, orders.source_row, 'numbered' as order_name
    from fixes join work_orders as orders using (work_order_id)
    where fixes.asset_id = orders.asset_id or local_date(fixes.reported_at) = local_date(orders.reported_at)
    union all
    select fix_id, orders.sheet_id, orders.source_row,
           coalesce(orders.work_order_id, format('{} {}', orders.sheet_id, orders.source_row))
    from fixes join work_orders as orders
        on fixes.asset_id = orders.asset_id and local_date(fixes.reported_at) = local_date(orders.reported_at)
    -- A spreadsheet keeps a time to about a second.
    where fixes.work_order_id is null
        and (is_local_midnight(fixes.reported_at) or abs(epoch(fixes.reported_at) - epoch(orders.reported_at)) <= 1)
),
found as (
    select fix_id, count(distinct order_name) as orders,
           list({'sheet_id': sheet_id, 'source_row': source_row} order by sheet_id, source_row) as order_rows
    from matches group by fix_id
)
select fixes.*, not is_local_midnight(decided_on) as has_time, orders, order_rows
from fixes left join found using (fix_id)
order by fix_id
