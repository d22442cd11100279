-- One row per order row that mends or renews something on an inspected asset.
select sheet_id, source_row, asset_id, work_type, component, position, reported_at, is_open,
       -- An engineer's correction is not questioned.
       work_type = 'failure' and broke_down is not true and meaning_note is distinct from corrected_note() as may_be_planned,
       -- From when the part is no longer the faulty one at work. Open work has changed nothing, unless it broke down.
       case when work_type = 'failure' and broke_down then reported_at
            when not is_open then coalesce(completed_at, reported_at) end as stopped_at,
       case when is_open then reported_at + interval 30 days else coalesce(completed_at, reported_at) end as mended_at
from corrected_orders semi join inspections using (asset_id)
where work_type <> 'ignore'
