-- One row per recent reading of a parameter with an open detection.
select asset_id, asset_class, component, position, parameter, inspected_at, value, in_alarm
from faults join readings using (series_id)
where ended_by = 'open' and reading_no between greatest(faults.stint_start, last_no - 99) and last_no
