-- One row per month and class that was on record or had work. A month with no work cost 0, if costs are ever booked.
with exposure as (
    select month, asset_class, sum((epoch_ms(ended) - epoch_ms(began)) * assets) / 86400e3 / 365.25 as asset_years,
           sum(epoch_ms(ended) - epoch_ms(began)) / 86400e3 as days
    from recorded_spans where asset_class is not null group by all
),
idle as (
    select case when count(cost) > 0 then 0 end as no_cost,
           case when count(downtime_hours) > 0 then 0 end as no_downtime
    from totals
)
select month, asset_class, coalesce(jobs, 0) as jobs, coalesce(failures, 0) as failures,
       coalesce(minor_repairs, 0) as minor_repairs, coalesce(jobs_with_cost, 0) as jobs_with_cost,
       if(totals.jobs is null, no_cost, cost) as cost,
       if(totals.jobs is null, no_cost, corrective_cost) as corrective_cost,
       if(totals.jobs is null, no_cost, planned_cost) as planned_cost,
       if(totals.jobs is null, no_cost, other_cost) as other_cost,
       if(totals.jobs is null, no_downtime, downtime_hours) as downtime_hours,
       coalesce(asset_years, 0) as asset_years,
       coalesce(days, 0) <= day(last_day(month)) - 1 as part_month
from totals full join exposure using (month, asset_class) cross join idle
