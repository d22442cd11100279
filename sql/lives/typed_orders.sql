-- One row per order row. A corrective order that repairs an open fault in time is planned work. A view.
with marked as (
    select corrected_orders.*, corrected_renews is not null as is_corrected, is_planned_repair
    from corrected_orders
    left join (select *, true as is_planned_repair from planned_repairs) using (sheet_id, source_row)
)
select * replace (
    case when is_planned_repair then 'replacement' else work_type end as work_type,
    case when is_planned_repair
         then concat_ws(' ', meaning_note, 'It was raised on an open fault, so it is a planned repair.')
         else meaning_note end as meaning_note)
from marked
