-- One row per order row whose part or type the glossary changes.
select sheet_id, source_row, new_type, is_renamed, new_component, new_position, new_renewed, new_scope, note
from glossed_cases as cases
join work_orders as orders
    on orders.description is not distinct from cases.description
    and orders.activity_code is not distinct from cases.activity_code
    and orders.component is not distinct from cases.component
    and orders.work_type = cases.work_type
    and orders.part_given = cases.part_given and orders.type_given = cases.type_given
