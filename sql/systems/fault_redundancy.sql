-- One row per open fault on a member of a system: what the risk ranking needs of its cover.
select asset_id, component, uncovered_share, best_repair_at, repair.reason,
       downtime_cost_per_hour as system_downtime_cost_per_hour
from system_repairs as repair join system_availability using (system_id)
