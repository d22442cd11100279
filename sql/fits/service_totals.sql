-- One row per group: its time and failures in service, and what its fit lacks.
select age_unit, operating_time, observed_failures, unplaced_failures, note as stress_note,
       failures_left_out + unused_failures as failures_left_out
from components join stress_notes using (group_id)
order by group_id
