-- One row per name of a component or position that a job or an order may carry.
select distinct name
from (
    select unnest([component, position]) as name from needed_work
    union all select unnest([component, position]) from issued_jobs
    union all select unnest([component, position]) from open_orders
)
where name is not null
