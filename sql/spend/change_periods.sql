-- One row per approval in force, with the exposure and the jobs of the periods before and after it.
with periods as (
    select asset_class, component, 'before' as side, decided_on - to_years($years_before) as first_day,
           decided_on::TIMESTAMP as end_day
    from approved_changes
    union all
    select asset_class, component, 'after', decided_on, 'infinity'::TIMESTAMP from approved_changes
),
exposure as (
    select asset_class, component, side,
           sum(overlap_ms) / 86400e3 as days,
           sum(overlap_ms * assets) / 86400e3 / 365.25 as asset_years
    from (select *, epoch_ms(least(ended, end_day)) - epoch_ms(greatest(began, first_day)) as overlap_ms
          from periods join recorded_spans using (asset_class))
    where overlap_ms > 0
    group by all
),
work as (
    select asset_class, component, side, count(*) filter (kind = 'failure') as failures,
           count(*) filter (kind = 'planned') as planned_jobs,
           sum(cost)::DOUBLE as cost, sum(downtime_hours)::DOUBLE as downtime_hours
    from periods join booked_jobs using (asset_class, component)
    where is_observed and day >= first_day and day < end_day
    group by all
),
sides as (
    select asset_class, component, side, coalesce(days, 0) as days, coalesce(asset_years, 0) as asset_years,
           coalesce(failures, 0) as failures, coalesce(planned_jobs, 0) as planned_jobs,
           case when days >= $least_days then exposure.asset_years end as divisor,
           coalesce(failures, 0) / divisor as failure_rate,
           -- A period with no work cost 0, if the other period shows that costs are booked.
           if(work.failures is null, 0 * max(cost) over both_sides, cost) / divisor as cost_rate,
           if(work.failures is null, 0 * max(downtime_hours) over both_sides, downtime_hours) / divisor as downtime_rate
    from periods
    left join exposure using (asset_class, component, side)
    left join work using (asset_class, component, side)
    window both_sides as (partition by asset_class, component)
)
select *
from approved_changes
join (select asset_class, component, columns(* exclude (asset_class, component, side, divisor)) as '\0_before'
      from sides where side = 'before') using (asset_class, component)
join (select asset_class, component, columns(* exclude (asset_class, component, side, divisor)) as '\0_after'
      from sides where side = 'after') using (asset_class, component)
order by asset_class, component
