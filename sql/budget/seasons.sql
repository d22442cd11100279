-- One row per class, category and month: its share of the year. Months differ only as far as they do so every year:
-- by 1 - 2 / F of their pattern, where F is the variance ratio of months to chance.
with cells as (
    select asset_class, category, month_of_year, years, greatest(sum(cost), 0)::DOUBLE as cost
    from past_work join origins on origin = 0 and years_back < years
    where years > 1 and cost is not null
    group by asset_class, category, month_of_year, years, years_back
),
months as (
    select asset_class, category, month_of_year, years, sum(cost order by cost) as cost, sum(cost ^ 2 order by cost) as squares
    from cells group by all
),
patterns as (
    select asset_class, category, sum(cost order by cost) as total,
           sum(cost ^ 2 order by cost) / years as by_month,
           (by_month - total ^ 2 / (12 * years)) / 11 as between_months,
           greatest(sum(squares order by squares) - by_month, 0) / (12 * (years - 1)) as within_months,
           if(between_months > 1e-9 * by_month, greatest(1 - 2 * within_months / between_months, 0), 0) as trust
    from months group by asset_class, category, years
)
select asset_class, category, month,
       (1 - coalesce(trust, 0)) * days / (select sum(days) from budget_months)
           + coalesce(trust * cost / nullif(total, 0), 0) as share
from (select distinct asset_class, category from run_rates where origin = 0)
cross join (select *, month(month) as month_of_year from budget_months)
left join patterns using (asset_class, category)
left join months using (asset_class, category, month_of_year)
