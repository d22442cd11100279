-- One row per part whose readings say something of when it will fail, with its cumulative hazard from as_of.
select asset_id, component, position, true as has_open_fault, failure_probability,
       $hours::DOUBLE[] as hours_ahead, hazard::DOUBLE[] as cumulative_hazard,
       remaining_life_days, remaining_life_lower_days, remaining_life_upper_days, basis
from open_detections
where place_in_job = 1 and failure_probability is not null
