-- One row per component in service, with its model and the interval that it is worked to.
select serving_parts.*, coalesce(interval_factor, 1) as interval_factor,
       -- An interval on the calendar is as much age as the part's own asset gains in that time.
       coalesce(nullif(approved_days * 24 * serving_parts.usage_per_hour, 0), working_interval * coalesce(interval_factor, 1))
           as own_interval,
       cycle_started_at + to_seconds(round(approved_days * 86400)) as calendar_due_at
from serving_parts left join interval_factors using (life_id) join pm_intervals using (group_id)
