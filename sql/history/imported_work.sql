-- One row per job that needs an order: it is due, waits for no approval, and no order covers it.
select
    work_key, task, asset_number, is_location, site_id, location, component, position, short_text, priority,
    stop_key, cost, planned_on, earliest_on, latest_on,
    format('{} [{}]', short_text, work_key) as description,
    format('{} [{}]', reason, work_key) as long_text,
    case when latest_on <= $today then 1 when latest_on < $today + 7 then 2 when latest_on < $today + 28 then 3 else 4 end
        as urgency
from work_list
where status = 'due' and approval is distinct from 'proposed'
    and work_order_id is null and done_order_id is null and done_with is null
order by priority
