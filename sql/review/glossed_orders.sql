-- One row per row of work_orders, with the part, the type and the class that the glossary gives it. A view.
select orders.* replace (
    coalesce(new_class, asset_class) as asset_class,
    coalesce(new_type, work_type) as work_type,
    if(is_renamed, new_component, component) as component,
    if(is_renamed, coalesce(position, new_position), position) as position,
    case when new_type in ('overhaul', 'ignore') then null when is_renamed then new_renewed else also_renewed end
        as also_renewed,
    case when coalesce(new_type, work_type) in ('replacement', 'overhaul') then 'renewed'
         when is_renamed then new_scope else scope end as scope,
    coalesce(note, meaning_note) as meaning_note)
from work_orders as orders
left join glossed_rows using (sheet_id, source_row)
left join glossed_assets using (asset_id)
