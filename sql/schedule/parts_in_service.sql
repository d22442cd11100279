-- One row per component in service, with its own life distribution and the interval that it is worked to.
select serving_parts.*, own.* exclude (life_id), working_interval * interval_factor as own_interval
from serving_parts join own_lives as own using (life_id) join pm_intervals using (group_id)
order by group_id, life_id
