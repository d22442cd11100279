-- One row per row of {totals}, with its figures. This is the one place where each is defined.
with site as (
    select count(cost) > 0 as books_cost,
           -- A stray planned job in a log of breakdowns does not make it a record of planned work.
           avg((category <> 'corrective')::INT) filter (opens_job) >= 0.01 as records_planned_work,
           count(booked_hours) filter (category <> 'corrective') > 0 as books_planned_downtime
    from booked_work
)
select totals.* exclude (jobs, breakdowns, booked_hours, corrective_cost, planned_cost, routine_cost),
       period, period_start, period_end, month, part_month,
       observed_us / 3.6e9 as observed_hours, jobs, breakdowns, timed as timed_breakdowns,
       unobserved as unobserved_breakdowns,
       case when downtime_source is not null and is_on_record then round(down::DOUBLE, 9) end as downtime_hours,
       case when downtime_source = 'booked' and is_on_record then round(booked_hours::DOUBLE, 9) end as booked_hours,
       case when books_planned_downtime and is_on_record then round(planned_down::DOUBLE, 9) end as planned_downtime_hours,
       case when books_cost and is_on_record then corrective_cost + planned_cost + routine_cost end as cost,
       case when books_cost and is_on_record then corrective_cost end as corrective_cost,
       case when books_cost and is_on_record then planned_cost end as planned_cost,
       case when books_cost and is_on_record then routine_cost end as routine_cost,
       -- A stop can outlast a month, so a month's time up counts only the hours lost within it.
       case when not is_glimpsed
           then nullif(greatest(observed_hours - if(month is null, observed_down::DOUBLE, lost_us / 3.6e9), 0), 0)
               / nullif(breakdowns - unobserved, 0) end as mtbf_hours,
       nullif(downtime_hours, 0) / nullif(timed, 0) as mttr_hours,
       case when downtime_source is not null and observed_us > 0 and not is_glimpsed
           then greatest(1 - lost_us / observed_us, 0) end as availability,
       case when records_planned_work then 1 - breakdowns / nullif(jobs, 0) end as planned_share
from (select *, observed_us > 0 or jobs > 0 or down + planned_down > 0 or corrective_cost + planned_cost + routine_cost <> 0
          as is_on_record from {totals}) as totals
join kpi_spans using (span_no) cross join site
