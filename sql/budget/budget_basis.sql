-- One row: what the budget rests on, and the variance of the part that the life model gives.
-- A count of n, at a rate known from k failures, has the variance n + n^2 / k. Planned jobs are taken as certain.
with counts as (
    select asset_class, component, cash, known_from, sum(jobs order by jobs) as jobs
    from projected_work join job_prices using (asset_class, component, category)
    where cash_by_model and category = 'corrective' group by all
),
variances as (select cash ^ 2 * (jobs + jobs ^ 2 / greatest(known_from, 1)) as variance from counts),
last_year as (
    select sum(cost)::DOUBLE as cash, sum(jobs)::BIGINT as jobs,
           sum(jobs) filter (cost is not null)::BIGINT as costed_jobs
    from past_work where years_back = 0
)
select days as recorded_days, (select years from origins where origin = 0) as years,
       case when days + 14 >= 365 then cash end as last_year_cash, jobs, coalesce(costed_jobs, 0) as costed_jobs,
       (select coalesce(sum(variance order by variance), 0) from variances) as model_variance,
       (select coalesce(sum(cash_cost order by cash_cost), 0) from budget_lines where by_model) as model_cash,
       (select coalesce(sum(cash_cost order by cash_cost), 0) from budget_lines where not by_model) as recorded_cash,
       (select arg_max({'asset_id': asset_id, 'day': first_day, 'cost': cost::DOUBLE}, (cost, asset_id, first_day))
        from past_work semi join (from year_weights where origin = 0) using (years_back) where cost > 0) as dearest,
       (select any_value(variance) from year_weights where origin = 0) as recorded_variance,
       (select any_value(growth) from year_weights where origin = 0) as growth
from costed_period, last_year
