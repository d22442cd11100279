-- One row per period. `began` and `ended` place work in it; the last is open at its end, so that no work is missed.
with edges as (
    select records_start::TIMESTAMP as first_at, records_end::TIMESTAMP as last_at,
           utc_time(local_time(last_at) - interval 12 month) as year_ago,
           utc_time(local_time(last_at) - interval 24 month) as two_years_ago
    from records_period
),
spans (period, began, ended, period_end) as (
    select 'last_12_months', year_ago, 'infinity'::TIMESTAMP, last_at from edges
    union all select 'previous_12_months', two_years_ago, year_ago, year_ago from edges
    union all select 'all', '-infinity'::TIMESTAMP, 'infinity'::TIMESTAMP, last_at from edges
)
select spans.*, least(greatest(nullif(began, '-infinity'), first_at), period_end) as period_start from spans, edges
