-- One row per series: how much warning a fault gives, and how much of it the parts and the repair take.
select series_id, pf_interval_hours, repair_hours + lead_time_days * 24 as response_hours, criticality_weight
from inspected_series join route_history using (route_id)
