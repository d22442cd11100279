-- One row per PM plan, and per text that recurs on a class with no plan. Asset numbers and dates in a text do not count.
with done as materialized (
    select job_id, min(asset_id) as asset_id, min(asset_class) as asset_class, min(plan_id) as plan_id,
           min(coalesce(description, component)) as description, max(occurred_at) as occurred_at,
           sum(cost) as cost, sum(labour_hours) as labour_hours, sum(downtime_hours) as downtime_hours,
           local_date(max(completed_at)) <= local_date(max(due_at)) as is_on_time
    from booked_work where category <> 'corrective' and not is_planned_repair group by job_id
),
worded as (select *, if(plan_id is null, replace(lower(description), lower(asset_id), ''), null) as words from done),
texts as (
    select words, trim(regexp_replace(words, '\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}|[^\pL\pN]+', ' ', 'g')) as text
    from (select distinct words from worded)
),
repairs as materialized (
    select distinct asset_id, occurred_at as raised_at
    from booked_work where opens_job and (category = 'corrective' or is_planned_repair)
),
-- The share of an asset's observed time that lies within the days before one of its repairs.
chances as (
    select asset_id, least(sum(ahead_us) / any_value(observed_us), 1) as chance
    from (select asset_id, least(epoch_us(raised_at) - epoch_us(lag(raised_at) over (partition by asset_id order by raised_at)),
                                 $repair_days::BIGINT * 86400000000) as ahead_us from repairs)
    join (select asset_id, sum(epoch_us(ended) - epoch_us(began)) as observed_us from watched group by asset_id) using (asset_id)
    group by asset_id
),
last_year as (
    select began, period_end, hours_between(period_start, period_end) as hours,
           case when hours >= $least_days * 24 then hours / hours_between(began, period_end) end as years
    from periods where period = 'last_12_months'
),
jobs as (
    select worded.*, text, if(plan_id is null, asset_class, null) as own_class, years,
           occurred_at >= began as is_recent,
           hours_between(lag(occurred_at) over (partition by plan_id, text, worded.asset_id order by occurred_at), occurred_at) / 24
               as days_since,
           -- The last jobs have not yet had their days in which to lead to a repair.
           case when occurred_at + to_days($repair_days) <= period_end
                then coalesce(raised_at <= occurred_at + to_days($repair_days), false) end as led_to_repair,
           coalesce(chance, 0) as chance
    from worded left join texts using (words) left join chances using (asset_id) cross join last_year
    asof left join repairs on repairs.asset_id = worded.asset_id and raised_at >= occurred_at
),
wordings as (
    select plan_id, own_class, text, arg_min(description, (-uses, description)) as description
    from (select plan_id, own_class, text, description, count(*) as uses from jobs group by all) group by all
),
routines as (
    select plan_id, own_class, text, if(min(asset_class) = max(asset_class), min(asset_class), null) as asset_class,
           count(distinct asset_id) as assets, count(*) as jobs, local_date(max(occurred_at)) as last_done_on,
           median(days_since) filter (days_since >= 0.5) as interval_days,
           count(*) filter (is_recent) / min(years) as jobs_per_year,
           sum(if(is_recent, cost, 0 * cost))::DOUBLE / min(years) as cost_per_year,
           sum(if(is_recent, labour_hours, 0 * labour_hours))::DOUBLE / min(years) as labour_hours_per_year,
           sum(if(is_recent, downtime_hours, 0 * downtime_hours))::DOUBLE / min(years) as downtime_hours_per_year,
           count(is_on_time) as jobs_with_due_date, avg(is_on_time::INT) as on_time_share,
           avg(led_to_repair::INT) as repair_share,
           avg(chance::DECIMAL(9, 8)) filter (led_to_repair is not null) as chance_repair_share
    from jobs group by plan_id, own_class, text
    having plan_id is not null or count(*) filter (days_since >= 0.5) >= $least_repeats
)
select row_number() over (order by cost_per_year desc nulls last, jobs_per_year desc, routines.plan_id, asset_class, routines.text)
           as routine_no, routines.* exclude (own_class, text), description
from routines join wordings
    on (routines.plan_id, routines.own_class, routines.text) is not distinct from (wordings.plan_id, wordings.own_class, wordings.text)
