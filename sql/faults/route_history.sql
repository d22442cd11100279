-- One row per route with readings: its settings, Penrose's means, and what stands in where there are none.
with failed as (
    select route_id, asset_class, component, parameter, event_id, duration_hours, repair_hours
    from faults where ended_by = 'failure'
),
own as (
    select route_id, count(*) as detections, count(*) filter (ended_by = 'failure') as failures,
           count(*) filter (ended_by in ('replacement', 'overhaul')) as repaired_in_time,
           count(*) filter (ended_by = 'cleared') as cleared, count(*) filter (ended_by = 'open') as open_detections,
           avg(duration_hours order by duration_hours) filter (ended_by = 'failure') as mttf_hours,
           avg(repair_hours order by repair_hours) as mct_hours
    from faults group by route_id
),
same_component as (
    select asset_class, component, avg(duration_hours order by duration_hours) as hours from failed group by all
),
same_class as (select asset_class, avg(duration_hours order by duration_hours) as hours from failed group by all),
other_classes as (
    select component, parameter, avg(duration_hours order by duration_hours) as hours from failed group by all
),
-- A failure was caught if it ended a detection on any parameter.
inspected_components as (
    select routes.asset_class, routes.component, named_in_orders, min(inspected_at) as first_at
    from readings join inspected_series using (series_id) join routes using (route_id) group by all
),
missed as (
    select inspected.asset_class, inspected.component, count(*) as recorded_failures,
           count(*) filter (event_id not in (select event_id from failed)) as missed_failures
    from inspected_components as inspected join events using (asset_class)
    where work_type = 'failure' and occurred_at >= first_at
      and (events.component = inspected.component or inspected.component = 'unspecified'
           or (events.component = 'unspecified' and not named_in_orders))
    group by all
),
chosen as (
    select routes.*, own.* exclude (route_id), recorded_failures, missed_failures,
           coalesce(mttf_hours, same_component.hours, same_class.hours, assumed_mttf_hours, other_classes.hours) as pf_interval_hours,
           case when mttf_hours is not null then 'history' when same_class.hours is not null then 'class'
                when assumed_mttf_hours is not null then 'assumed' when other_classes.hours is not null then 'other_classes'
                else 'none' end as mttf_basis
    from routes semi join inspected_series using (route_id) left join own using (route_id)
    left join same_component using (asset_class, component) left join same_class using (asset_class)
    left join other_classes using (component, parameter) left join missed using (asset_class, component)
)
select * replace (
           coalesce(detections, 0) as detections, coalesce(failures, 0) as failures, coalesce(cleared, 0) as cleared,
           coalesce(repaired_in_time, 0) as repaired_in_time, coalesce(open_detections, 0) as open_detections,
           coalesce(recorded_failures, 0) as recorded_failures, coalesce(missed_failures, 0) as missed_failures),
       missed_failures / recorded_failures as missed_share,
       case mttf_basis
           when 'history' then format('The time from detection to failure rests on {} past fault{} that failed.',
                                      failures, case when failures > 1 then 's' else '' end)
           when 'class' then 'No detection of this kind has failed yet, so the time to failure is that of the class''s other faults.'
           when 'assumed' then 'No detection of this kind has failed yet, so the time to failure is assumed_mttf_hours.'
           when 'other_classes' then 'No detection in this class has failed yet, so the time to failure is that of other classes.'
           else 'No detection of this kind has failed yet: set assumed_mttf_hours for the parameter.'
       end as mttf_story,
       concat_ws(' ', mttf_story,
           case when failures > 0 and repaired_in_time > 0
                then format('mttf_hours leaves out {} repaired in time, and so is likely to be low.', repaired_in_time) end,
           case when failures > 0 and mct_hours is null then 'Their orders give no repair time.' end,
           case when recorded_failures is null then 'No failure is recorded since inspections began.' end
       ) as reason,
       coalesce(mct_hours, failure_downtime_hours) as failure_repair_hours,
       coalesce(mct_hours, failure_downtime_hours, planned_downtime_hours, 0) as repair_hours
from chosen
