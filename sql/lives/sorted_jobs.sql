-- One row per job, in order within its slot and type. Planned jobs merge only when they fall on one instant.
with spanned as (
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
