-- One row per order row. A corrective order that repairs an open fault in time is planned work. A view.
select corrected_orders.* exclude (is_corrected) replace (
           case when is_planned_repair and not is_corrected then 'replacement' else work_type end as work_type,
           case when is_planned_repair and not is_corrected
                then concat_ws(' ', meaning_note, 'It was raised on an open fault, so it is a planned repair.')
                else meaning_note end as meaning_note),
       is_corrected
from (select *, coalesce(meaning_note = 'An engineer corrected this order.', false) as is_corrected
      from corrected_orders) as corrected_orders
left join (select distinct sheet_id, source_row, true as is_planned_repair from planned_repairs)
    using (sheet_id, source_row)
