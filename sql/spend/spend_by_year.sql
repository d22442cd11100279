-- One row per calendar year. A rate counts only the jobs that fell while their asset was on record, like its exposure.
with exposure as (
    select year(month) as year, sum(epoch_ms(ended) - epoch_ms(began)) / 86400e3 as days,
           sum((epoch_ms(ended) - epoch_ms(began)) * assets) / 86400e3 / 365.25 as asset_years,
           case when days >= $least_days then asset_years end as divisor
    from recorded_spans where asset_class is null group by all
),
observed as (
    select year(day) as year, count(*) filter (kind = 'failure') as observed_failures,
           sum(cost)::DOUBLE as observed_cost, sum(downtime_hours)::DOUBLE as observed_downtime
    from booked_jobs where is_observed group by all
),
idle as (
    select case when count(cost) > 0 then 0 end as no_cost,
           case when count(downtime_hours) > 0 then 0 end as no_downtime
    from totals
)
select year, coalesce(jobs, 0) as jobs, coalesce(failures, 0) as failures,
       coalesce(minor_repairs, 0) as minor_repairs, coalesce(jobs_with_cost, 0) as jobs_with_cost,
       if(totals.jobs is null, no_cost, cost) as cost,
       if(totals.jobs is null, no_cost, corrective_cost) as corrective_cost,
       if(totals.jobs is null, no_cost, planned_cost) as planned_cost,
       if(totals.jobs is null, no_cost, other_cost) as other_cost,
       if(totals.jobs is null, no_downtime, downtime_hours) as downtime_hours,
       coalesce(asset_years, 0) as asset_years, coalesce(days, 0) as recorded_days,
       coalesce(days, 0) < dayofyear(make_date(year, 12, 31)) - 7 as part_year,
       coalesce(observed_failures, 0) / divisor as failures_per_asset_year,
       if(observed_failures is null, no_cost, observed_cost) / divisor as cost_per_asset_year,
       if(observed_failures is null, no_downtime, observed_downtime) / divisor as downtime_hours_per_asset_year
from totals full join exposure using (year) left join observed using (year) cross join idle
