-- One row per row of work_orders, with what engineers have corrected.
select orders.* replace (
    -- Work that is said to renew a part is not ignored.
    coalesce(fix.work_type, case when fix.renews and orders.work_type = 'ignore' then 'replacement' end,
             orders.work_type) as work_type,
    coalesce(fix.component, orders.component) as component,
    case when fix.component is null and fix.renews is not false then also_renewed else also_renewed[:0] end
        as also_renewed,
    case when fix.renews then 'renewed' when not fix.renews then 'mended'
         when fix.work_type in ('replacement', 'overhaul') then 'renewed' else scope end as scope,
    coalesce(fix.work_type = 'failure', broke_down) as broke_down,
    case when fix.sheet_id is null then meaning_note else corrected_note() end as meaning_note),
    fix.renews as corrected_renews
from glossed_orders as orders left join order_corrections as fix using (sheet_id, source_row)
