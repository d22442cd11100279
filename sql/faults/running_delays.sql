-- One row per real fault on a route with a meter: its running hours from detection.
select route_id, ended_by = 'failure' as failed, ended_hours - detected_hours as hours
from faults join fault_times using (fault_no)
where not false_alarm and route_id in (select route_id from faults semi join running_clock using (asset_id))
order by fault_no
