-- One row per life of a watched part.
select life_no, kind_no, asset_id, component, position, began_at, least(ended_at, as_of()) as ended_at, failed, is_open,
       coalesce(duty, 1) as duty
from part_ends join watched_parts using (part_no) left join (select distinct asset_id, duty from running_clock) using (asset_id)
