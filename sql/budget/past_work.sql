-- One row per asset, component, category and month of booked work. Months and years count back from the records' end.
select asset_id, booked_jobs.asset_class, component, category,
       greatest(date_sub('month', day, ended - 1), 0) as months_back, months_back // 12 as years_back,
       month(day) as month_of_year, count(*) filter (is_job) as jobs, min(day) as first_day, max(day) as last_day,
       sum(cost) as cost, sum(try_cast(downtime_hours * downtime_cost_per_hour as DECIMAL(28, 4))) as lost
from booked_jobs join assets using (asset_id), costed_period
where category is not null and day >= began and days >= $least_days
group by all
