-- One row per asset and component with a job, as the detection likeliest to fail shows it.
-- `repair_by` is here the latest start of the repair itself.
select asset_id, component, position, detected_at, severity_modifier, pf_interval_hours as mttf_hours, failure_probability,
       failure_repair_hours as repair_hours,
       min(as_of() + to_seconds(floor(greatest(hours_to_limit - open_detections.repair_hours, 0) * 3600)))
           filter (hours_to_limit is not null) over (partition by job_no) as repair_by
from open_detections
qualify row_number() over (partition by asset_id, component order by place_in_job, failure_probability desc nulls last, job_no) = 1
order by asset_id, component
