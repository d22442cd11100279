-- One row per gap in the records that holds the advice back, with the share of all failures that it touches.
with groups as (
    select *, case when component = 'unspecified' then asset_class
                   when asset_class = 'unclassified' then component
                   else asset_class || ' ' || component end as name
    from components
),
gaps as (
    select case when planned_cost is null or failure_cost is null then 'no_costs' else 'booked_only' end as gap,
           name, observed_failures as failures
    from groups
    where planned_cost is null or failure_cost is null or failure_cost_source = 'booked_only'
    union all
    select 'no_component', replace(asset_class, 'unclassified', 'assets with no class'), count(*)
    from events
    where work_type = 'failure' and component = 'unspecified' and renews is not false
    group by asset_class
    union all
    select 'left_out', name, failures_left_out from groups
)
select gap, count(*) as groups, sum(failures) as failures,
       list(name order by failures desc, name)[:3] as examples,
       sum(failures) / greatest((select sum(observed_failures) from components), sum(failures)) as share
from gaps
where failures > 0
group by gap
order by gap
