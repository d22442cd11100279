-- One row per part in service at the cutoff: its model, and the moving frailty that pm_schedule gave it.
select parts.* replace (coalesce(usage_per_hour, 0) as usage_per_hour),
       coalesce(pm_schedule.rate_ratio / parts.rate_ratio, 1) as frailty,
       coalesce(if(from_readings, 0, expected_failures), 0) as expected_failures
from parts_in_service as parts
left join pm_schedule on (pm_schedule.asset_id, pm_schedule.component) = (parts.asset_id, parts.component)
    and pm_schedule.position is not distinct from parts.position
order by group_id, life_id
