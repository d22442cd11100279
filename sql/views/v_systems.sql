-- One row per system. The figures allow for repairs.
select site, systems.as_of, currency, timezone,
       system_id, structure, top_level, mission_hours, reliability_with_repair,
       availability, simulated_availability, expected_outages, expected_downtime_hours, expected_lost_production, reason,
       recorded_availability
from system_availability as systems
left join site_info using (site)
