-- One row per period, and one per calendar month around those on record, numbered in order.
with extent as (
    select min(moment) - interval 1 day as first_at, max(moment) + interval 2 day as last_at
    from (select unnest([began, ended]) as moment from watched
          union all select occurred_at from booked_work)
),
months as (
    select unnest(generate_series(date_trunc('month', first_at)::TIMESTAMP, last_at, interval 1 month))
        as first_day
    from extent
),
spans as (
    from periods
    union all by name
    select first_day::DATE as month, utc_time(first_day) as began, utc_time(first_day + interval 1 month) as ended,
           (hours_between(began, records_start::TIMESTAMP) >= 24 or hours_between(records_end::TIMESTAMP, ended) >= 24)
               is true as part_month
    from months, records_period
)
select row_number() over (order by period, month) as span_no, * from spans
