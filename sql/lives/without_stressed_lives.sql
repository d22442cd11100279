-- Lives under stress are not lives in service, so they do not count towards MTBF.
update components
set operating_time = greatest(operating_time - stressed.time, 0), observed_failures = observed_failures - stressed.failures,
    failures_left_out = failures_left_out + coalesce(unusable_failures, 0)
from (select group_id, sum(time order by time) as time, sum(failures)::BIGINT as failures,
             sum(failures) filter (unusable is not null)::BIGINT as unusable_failures
      from stressed_lives group by group_id) as stressed
where components.group_id = stressed.group_id
