-- One row per asset and span, with the figures that add up. A month with no work and no stop has no row.
with work as materialized (
    select booked_work.* exclude (description), category = 'corrective' as is_stop,
           coalesce(occurred_at <= ended, false) as is_observed
    from booked_work asof left join watched on watched.asset_id = booked_work.asset_id and began <= occurred_at
),
timed as (select distinct job_id, true as is_timed from work where is_stop and downtime_hours > 0),
slices as materialized (
    select asset_id, date_trunc('month', local_time(occurred_at))::DATE as month, period,
           count(*) filter (opens_job) as jobs, count(*) filter (opens_job and is_stop) as breakdowns,
           count(*) filter (opens_job and is_timed) as timed,
           count(*) filter (opens_job and is_stop and not is_observed) as unobserved,
           sum(downtime_hours) filter (is_stop) as down, sum(booked_hours) filter (is_stop) as booked_hours,
           sum(downtime_hours) filter (is_stop and is_observed) as observed_down,
           sum(downtime_hours) filter (not is_stop) as planned_down,
           sum(cost) filter (is_stop) as corrective_cost, sum(cost) filter (category = 'planned') as planned_cost,
           sum(cost) filter (category = 'routine') as routine_cost
    from work left join timed using (job_id)
    left join (from periods where period <> 'all') as years on occurred_at >= years.began and occurred_at < years.ended
    group by all
),
-- The hours in which each asset was down. One with no time of day cannot be placed, and so overlaps nothing.
stops as (
    select asset_id, started_at as began, started_at + to_hours_span(downtime_hours) as ended
    from breakdowns where downtime_hours > 0 and downtime_source = 'elapsed'
    union all
    select asset_id, occurred_at, occurred_at + to_hours_span(booked_hours)
    from work where is_stop and booked_hours > 0 and not is_untimed
),
apart as (
    select asset_id, greatest(began, max(ended) over earlier) as began, ended from stops
    window earlier as (partition by asset_id order by began, ended rows between unbounded preceding and 1 preceding)
    union all
    select asset_id, occurred_at, occurred_at + to_hours_span(downtime_hours)
    from work where is_untimed and downtime_hours > 0
),
outages as materialized (
    select asset_id, greatest(apart.began, watched.began) as down_at, least(apart.ended, watched.ended) as up_at
    from apart join watched using (asset_id) where down_at < up_at
),
outage_months as (
    select *, unnest(generate_series(date_trunc('month', local_time(down_at))::TIMESTAMP, local_time(up_at), interval 1 month))::DATE
        as month
    from outages
),
entries as (
    select span_no, slices.* exclude (month, period) from slices join kpi_spans using (month)
    union all by name
    select span_no, slices.* exclude (month, period) from slices join kpi_spans using (period)
    union all by name
    select span_no, slices.* exclude (month, period) from slices join kpi_spans on kpi_spans.period = 'all'
    union all by name
    select span_no, asset_id, shared_us(down_at, up_at, began, ended) as lost_us
    from outage_months join kpi_spans using (month) where lost_us > 0
    union all by name
    select span_no, asset_id, shared_us(down_at, up_at, began, ended) as lost_us
    from outages, kpi_spans where period is not null
    union all by name
    select span_no, asset_id from assets, kpi_spans where period is not null
)
select asset_id, span_no, coalesce(sum(columns(* exclude (asset_id, span_no))), 0) from entries group by asset_id, span_no
