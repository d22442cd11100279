-- One row per asset and span, with the figures that add up. A month with no work and no stop has no row.
-- A moment is in the month of the next day in UTC, or else in the one before. That spares a slow look-up of its zone.
with months as (select month, span_no, began as month_began from kpi_spans where month is not null),
work as not materialized (select *, category = 'corrective' as is_stop from booked_work),
timed as (select distinct job_id, true as is_timed from work where is_stop and downtime_hours > 0),
unobserved as (
    select distinct job_id from (from work where is_stop and opens_job) as stops
    anti join watched on watched.asset_id = stops.asset_id and occurred_at between began and ended
),
slices as materialized (
    select asset_id, span_no - (occurred_at < month_began)::INT as span_no, period,
           count(*) filter (opens_job) as jobs, count(*) filter (opens_job and is_stop) as breakdowns,
           count(*) filter (opens_job and is_timed) as timed,
           count(*) filter (opens_job and unobserved.job_id is not null) as unobserved,
           sum(downtime_hours) filter (is_stop) as down, sum(booked_hours) filter (is_stop) as booked_hours,
           sum(downtime_hours) filter (is_stop and unobserved.job_id is null) as observed_down,
           sum(downtime_hours) filter (not is_stop) as planned_down,
           sum(cost) filter (is_stop) as corrective_cost, sum(cost) filter (category = 'planned') as planned_cost,
           sum(cost) filter (category = 'routine') as routine_cost
    from work join months on month = date_trunc('month', occurred_at + interval 1 day)::DATE
    left join timed using (job_id) left join unobserved using (job_id)
    left join (from periods where period <> 'all') as years on occurred_at >= years.began and occurred_at < years.ended
    group by all
),
-- The hours in which each asset was down. One with no time of day cannot be placed, and so overlaps nothing.
stops as (
    select asset_id, started_at as began, started_at + to_hours_span(downtime_hours) as ended
    from breakdowns where downtime_hours > 0 and downtime_source = 'elapsed'
    union all
    select asset_id, started_at, started_at + to_hours_span(booked_hours)
    from work where is_stop and booked_hours > 0 and not is_untimed
),
apart as (
    select asset_id, greatest(began, max(ended) over earlier) as began, ended from stops
    window earlier as (partition by asset_id order by began, ended rows between unbounded preceding and 1 preceding)
    union all
    select asset_id, started_at, started_at + to_hours_span(downtime_hours)
    from work where is_untimed and downtime_hours > 0
),
outages as materialized (
    select asset_id, greatest(apart.began, watched.began) as down_at, least(apart.ended, watched.ended) as up_at
    from apart join watched using (asset_id) where down_at < up_at
),
outage_months as (
    select outages.*, unnest(generate_series(opening.span_no - (down_at < opening.month_began)::INT, closing.span_no)) as span_no
    from outages
    join months as opening on opening.month = date_trunc('month', down_at + interval 1 day)::DATE
    join months as closing on closing.month = date_trunc('month', up_at + interval 1 day)::DATE
),
entries as (
    select * exclude (period) from slices
    union all by name
    select kpi_spans.span_no, slices.* exclude (span_no, period) from slices join kpi_spans using (period)
    union all by name
    select kpi_spans.span_no, slices.* exclude (span_no, period) from slices join kpi_spans on kpi_spans.period = 'all'
    union all by name
    select span_no, asset_id, shared_us(down_at, up_at, began, ended) as lost_us
    from outage_months join kpi_spans using (span_no) where lost_us > 0
    union all by name
    select span_no, asset_id, shared_us(down_at, up_at, began, ended) as lost_us
    from outages, kpi_spans where period is not null
    union all by name
    select span_no, asset_id from assets, kpi_spans where period is not null
)
select asset_id, span_no, coalesce(sum(columns(* exclude (asset_id, span_no))), 0) from entries group by asset_id, span_no
