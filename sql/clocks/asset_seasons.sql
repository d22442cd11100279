-- One row per seasonal asset and month of the year: its usage when that month last passed, over its mean usage.
with spans as (
    select asset_id, min(valid_from) filter (isfinite(valid_from)) as first_at, max(valid_from) as last_at
    from asset_clock semi join metered_assets using (asset_id) group by asset_id
),
starts as (
    select asset_id, months_ago, date_trunc('month', last_at) - to_months(months_ago::INTEGER) as start
    from spans cross join range(25) as back (months_ago)
    where first_at <= date_trunc('month', last_at) - interval 11 month and start >= first_at - interval 1 month
),
clocks as (
    select starts.*, clock + rate * hours_between("at", start) as clock
    from starts asof join asset_clock on asset_clock.asset_id = starts.asset_id and valid_from <= start
),
months as (
    select asset_id, months_ago, month(start) as month,
           (lead(clock) over in_order - clock) / hours_between(start, lead(start) over in_order) as pace
    from clocks window in_order as (partition by asset_id order by start)
),
last_year as (
    select latest.asset_id, latest.month, latest.pace, earlier.pace as earlier_pace
    from months as latest
    left join months as earlier on earlier.asset_id = latest.asset_id and earlier.months_ago = latest.months_ago + 12
    where latest.months_ago between 1 and 12
),
seasonal as (
    select asset_id, avg(pace order by month) as mean_pace from last_year group by asset_id
    having count(*) = 12 and stddev_pop(pace) > $least_swing * avg(pace)
       and (count(earlier_pace) < 9 or (stddev_pop(earlier_pace) > $least_swing / 2 * avg(earlier_pace)
                                        and corr(pace, earlier_pace) > $least_likeness))
)
select asset_id, month, pace / mean_pace as factor from last_year join seasonal using (asset_id)
