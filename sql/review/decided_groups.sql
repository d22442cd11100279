-- One row per class and component, with what an answer on its interval is checked against.
select group_id, advice.asset_class, advice.component, advice.age_unit, action, held_interval, current_interval,
       usage_per_hour, operating_time / nullif(observed_failures, 0) as mtbf, age_clock, has_meters
from advised_intervals as advice join components using (group_id) join group_clocks using (group_id)
