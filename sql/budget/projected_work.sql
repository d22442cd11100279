-- One row per month of the budget, class, component and category: the life model's jobs, and the advice's change in them.
-- Failures go on past `forecast` at its last month's pace. Replacements are those of the twelve months from today, as
-- in the year's plan: the first month takes any before it, and the days that `forecast` lacks go at its usual pace.
with ahead as (
    select *, month = max(month) over () as is_last, month = min(month) over () as is_first
    from forecast where expected_failures is not null
),
edges as (select min(month) as first_month, max(month) as last_month, arg_max(days, month) as last_days from budget_months),
counts as (
    select month, asset_class, component, 'corrective' as category, expected_failures as jobs,
           advised_failures as change, minor_cost
    from ahead, edges where month >= first_month
    union all
    select last_month, asset_class, component, 'corrective', expected_failures * last_days / days,
           advised_failures * last_days / days, minor_cost * last_days / days
    from ahead, edges where is_last and month < last_month
    union all
    select greatest(month, first_month), asset_class, component, 'planned', expected_replacements, advised_replacements, 0
    from ahead, edges
    union all
    select last_month, asset_class, component, 'planned', sum(expected_replacements * share order by month),
           sum(advised_replacements * share order by month), 0
    from (select *, (365 - sum(days order by month) over own) / sum(if(is_first, 0, days) order by month) over own as share
          from ahead window own as (partition by asset_class, component)), edges
    where not is_first and share > 0
    group by all
)
select month, asset_class, component, category, sum(jobs order by jobs) as jobs, sum(change order by change) as change,
       sum(minor_cost) as minor_cost
from counts group by all
