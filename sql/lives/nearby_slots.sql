-- One row per order that names no position, but is part of a breakdown nearby that names exactly one.
with among_several as materialized (
    from placed_jobs semi join (from slots where not pinned) using (group_id, asset_no)
    where exists (from slots where not pinned)
)
select vague.slot_no, vague.occurred_at, min(named.slot_no) as nearby_slot_no
from among_several as vague
join among_several as named using (group_id, asset_no)
join group_rules using (group_id)
where not vague.pinned and named.pinned
  and (is_in_breakdown(
           named.work_type, named.occurred_at, named.completed_at, vague.occurred_at, duplicate_window_hours)
       or is_in_breakdown(
           vague.work_type, vague.occurred_at, vague.completed_at, named.occurred_at, duplicate_window_hours))
group by vague.slot_no, vague.occurred_at
having min(named.slot_no) = max(named.slot_no)
