-- One row per asset and span in which it was down while observed, and per asset and period: the microseconds lost.
-- A stop with no time of day cannot be placed, and so overlaps nothing.
with months as (select month, span_no, began as month_began from kpi_spans where month is not null),
stops as (
    select asset_id, started_at as began, started_at + to_hours_span(downtime_hours) as ended
    from breakdowns where downtime_hours > 0 and downtime_source = 'elapsed'
    union all
    select asset_id, started_at, started_at + to_hours_span(booked_hours)
    from booked_work where category = 'corrective' and booked_hours > 0 and not is_untimed
),
apart as (
    select asset_id, greatest(began, max(ended) over earlier) as began, ended from stops
    window earlier as (partition by asset_id order by began, ended rows between unbounded preceding and 1 preceding)
    union all
    select asset_id, started_at, started_at + to_hours_span(downtime_hours)
    from booked_work where is_untimed and downtime_hours > 0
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
pieces as (
    select asset_id, span_no, shared_us(down_at, up_at, began, ended) as lost_us
    from outage_months join kpi_spans using (span_no) where lost_us > 0
    union all
    select asset_id, span_no, shared_us(down_at, up_at, began, ended)
    from outages, kpi_spans where period is not null
    union all
    select asset_id, span_no, 0 from assets, kpi_spans where period is not null
)
select asset_id, span_no, sum(lost_us) as lost_us from pieces group by all
