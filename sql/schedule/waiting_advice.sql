-- One row per class and component: its advice, and whether that waits for approval.
select held_interval, practice, approval = 'proposed' and action <> 'collect_data' as is_proposed
from pm_intervals
order by group_id
