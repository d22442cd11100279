-- One row per class and component. Lives under stress are not lives in service, so they do not count towards MTBF.
with stressed as (
    select group_id, sum(time order by time) as time, sum(failures)::BIGINT as failures,
           sum(failures) filter (unusable is not null)::BIGINT as unusable_failures
    from stressed_lives group by group_id
)
select components.* replace (
    if(stressed.time is null, operating_time, greatest(operating_time - stressed.time, 0)) as operating_time,
    observed_failures - coalesce(stressed.failures, 0) as observed_failures,
    failures_left_out + coalesce(unusable_failures, 0) as failures_left_out)
from components left join stressed using (group_id)
order by group_id
