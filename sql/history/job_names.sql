-- One row per name of a component or position that a job may carry.
select distinct name
from (
    select unnest([component, position]) as name from pm_schedule
    union all select component from risk_ranking
    union all select component from previous_work_list
)
where name is not null
