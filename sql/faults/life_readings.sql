-- One row per reading of a watched part at work, with its life. A finding counts as 0 or 1.
select life_no, parts.asset_id, route_id, inspected_at, coalesce(value, (finding = 'fault')::INTEGER) as value
from routed_inspections as reading join (select route_id, component from routes) using (route_id)
join watched_parts as parts using (asset_id, component)
join part_ends as ends using (part_no)
where reading.position is not distinct from parts.position and inspected_at > began_at and inspected_at < ended_at
  and coalesce(value, (finding = 'fault')::INTEGER) is not null
