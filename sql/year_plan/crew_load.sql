-- One row per crew and week of the twelve months ahead.
with weeks as (
    select unnest(range(date_trunc('week', $today::DATE)::TIMESTAMP, $year_end::TIMESTAMP, interval 7 days))::DATE as week
),

load as (
    select crew, date_trunc('week', planned_on)::DATE as week, count(*) as jobs,
           sum(labour_hours::DECIMAL(18, 6))::DOUBLE as hours
    from year_plan where crew is not null and not deferred group by all
)

select crew, week, coalesce(jobs, 0) as jobs, if(jobs is null, 0, hours) as labour_hours, capacity_hours
from (select distinct crew from load) full join set_crews using (crew)
cross join weeks
left join load using (crew, week)
