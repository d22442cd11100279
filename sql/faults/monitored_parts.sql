-- One row per part whose readings say something of when it will fail, with its cumulative hazard from as_of.
select asset_id, component, position, true as has_open_fault, failure_probability,
       $hours::DOUBLE[] as hours_ahead, hazard::DOUBLE[] as cumulative_hazard,
       remaining_life_days, remaining_life_lower_days, remaining_life_upper_days, basis
from open_detections
where place_in_job = 1 and failure_probability is not null
union all
select asset_id, component, position, false, failure_probability, $hours::DOUBLE[], hazard::DOUBLE[],
       remaining_life_days, remaining_life_lower_days, remaining_life_upper_days, 'learnt'
from learnt_forecasts join watched_lives as lives using (life_no)
where beats_age and not exists (
    from open_detections as fault
    where (fault.asset_id, fault.component) = (lives.asset_id, lives.component)
      and fault.position is not distinct from lives.position and fault.failure_probability is not null)
