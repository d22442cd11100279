-- One row per component whose records have fallen silent. That ends its life in the tables, and renews nothing.
select asset_id, component, max(ended_at) filter (ended_by = 'end_of_records') as last_seen_at
from lives
where asset_id in (select asset_id from lives where ended_by = 'end_of_records')
group by all
having last_seen_at = max(ended_at) and not bool_or(in_service)
