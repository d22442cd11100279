-- One row per open detection whose part has a learnt forecast.
select fault_no, hazard
from learnt_forecasts join watched_lives as lives using (life_no) join faults using (asset_id, component)
where ended_by = 'open' and faults.position is not distinct from lives.position
