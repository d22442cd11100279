-- One row per route: how often defects arise on it, from the time that its assets were watched and sound.
with spans as (
    select route_id, series_id, min(inspected_at) as first_at, hours_between(min(inspected_at), max(inspected_at)) as hours
    from readings join inspected_series using (series_id) group by all
),
exposure as (select route_id, sum(hours order by hours) as watched_hours from spans group by all),
found as (
    select route_id, count(*) as defects,
           sum(hours_between(detected_at, latest_at) order by fault_no) as defective_hours
    from faults where not false_alarm group by all
),
unseen as (
    select route_id, count(*) as defects
    from fault_ends join spans using (series_id) anti join (from faults where event_id is not null) using (event_id)
    where work_type = 'failure' and occurred_at > first_at
    group by all
)
select route_id, inspection_cost, planned_cost, failure_cost, pf_interval_hours,
       nullif(watched_hours - coalesce(defective_hours, 0), 0)
           / nullif(coalesce(found.defects, 0) + coalesce(unseen.defects, 0), 0) as hours_between_defects
from route_history left join exposure using (route_id)
left join found using (route_id) left join unseen using (route_id)
order by route_id
