-- One row per asset and span, with the figures that add up. A month with no work and no stop has no row.
-- A moment is in the month of the next day in UTC, or else in the one before. That spares a slow look-up of its zone.
with months as (select month, span_no, began as month_began from kpi_spans where month is not null),
unobserved as (
    select distinct job_id from (from booked_work where category = 'corrective' and opens_job) as stops
    anti join watched on watched.asset_id = stops.asset_id and occurred_at between began and ended
),
entries as not materialized (
    select asset_id, occurred_at, category = 'corrective' as is_stop, unobserved.job_id is null as is_observed,
           opens_job::INT as jobs, (opens_job and is_stop)::INT as breakdowns,
           (opens_job and is_stop and job_has_hours)::INT as timed, (opens_job and not is_observed)::INT as unobserved,
           if(is_stop, downtime_hours, null) as down, if(is_stop, booked_hours, null) as booked_hours,
           if(is_observed, down, null) as observed_down, if(is_stop, null, downtime_hours) as planned_down,
           if(is_stop, cost, null) as corrective_cost, if(category = 'planned', cost, null) as planned_cost,
           if(category = 'routine', cost, null) as routine_cost
    from booked_work left join unobserved using (job_id)
),
placed as (
    select entries.* exclude (occurred_at, is_stop, is_observed), span_no - (occurred_at < month_began)::INT as span_no
    from entries join months on month = date_trunc('month', occurred_at + interval 1 day)::DATE
    union all
    select entries.* exclude (occurred_at, is_stop, is_observed), span_no
    -- `is true` keeps DuckDB from sorting all the work to join it to three periods.
    from entries join (from kpi_spans where period is not null) on (occurred_at >= began and occurred_at < ended) is true
),
sums as (select asset_id, span_no, sum(columns(* exclude (asset_id, span_no))) from placed group by asset_id, span_no)
select asset_id, span_no,
       coalesce(columns(['jobs', 'breakdowns', 'timed', 'unobserved']), 0)::BIGINT,
       coalesce(columns(* exclude (asset_id, span_no, jobs, breakdowns, timed, unobserved)), 0)
from sums full join lost_time using (asset_id, span_no)
