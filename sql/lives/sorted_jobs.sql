-- One row per job, in order within its slot and type. Planned jobs merge only when they fall on one instant.
with among_several as materialized (
    from placed_jobs semi join (from slots where not pinned) using (group_id, asset_no)
    where exists (from slots where not pinned)
),
-- One row per order that names no position, but is part of a breakdown nearby that names exactly one.
nearby_slots as (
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
),
spanned as (
    select placed_jobs.* replace (
               coalesce(nearby_slot_no, slot_no) as slot_no, pinned or nearby_slot_no is not null as pinned),
           work_type = 'failure' as is_failure,
           case when is_failure
                then breakdown_end(reported_at, completed_at, duplicate_window_hours)
                else occurred_at end as span_end
    from placed_jobs left join nearby_slots using (slot_no, occurred_at) left join group_rules using (group_id)
)
from spanned
order by slot_no, is_failure, occurred_at, completed_at desc nulls last, work_order_id,
         hash(description, cost, failure_mode, downtime_hours, position, reported_at, is_open)
