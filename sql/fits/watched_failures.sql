-- One row per failure within a window.
select window_no, clock
from failure_times join watch_windows using (group_id, asset_id)
where clock > clock_start and clock <= clock_end
