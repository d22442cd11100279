-- One row per detection, with its times in running hours from as_of, and the running hours in an hour ahead.
select fault_no, detected_hours, latest_hours, ended_hours, coalesce(duty, 1) as duty
from timed_faults left join (select distinct asset_id, duty from running_clock) using (asset_id)
