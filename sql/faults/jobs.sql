-- One row per asset and component with an open detection: one job, however many parameters alarm.
-- The detection most likely to fail speaks for it. `repair_by` is here the latest start of the repair itself.
insert into open_faults by name
with detections as (
    select *, as_of() + to_seconds(floor(greatest(hours_to_limit - history.repair_hours, 0) * 3600)) as start_by,
           row_number() over (partition by asset_id, faults.component order by
               failure_probability desc nulls last, ttfe_probability desc nulls last, detected_at, faults.parameter) as place
    from forecasts join faults using (fault_no) join ttfe_history as history using (route_id)
),
jobs as (select asset_id, component, min(start_by) filter (hours_to_limit is not null) as repair_by from detections group by all)
select asset_id, component, detected_at, severity_modifier, pf_interval_hours as mttf_hours, failure_probability,
       failure_repair_hours as repair_hours, repair_by
from detections join jobs using (asset_id, component)
where place = 1
order by asset_id, component;
