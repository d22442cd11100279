-- One row: the year's cash for all but the plan's own jobs.
with lines as (
    select asset_class, component, sum(cash_cost::DECIMAL(24, 4)) filter (category = 'planned') as planned,
           sum(cash_cost::DECIMAL(24, 4)) filter (category != 'planned') as unplanned
    from budget_lines group by all
),

jobs as (
    select asset_class, component, sum(planned_cash::DECIMAL(24, 4)) as own
    from year_jobs join job_needs using (asset_class, component) where is_lead and not is_done group by all
)

select coalesce(sum(coalesce(unplanned, 0) + greatest(planned - coalesce(own, 0), 0)), 0)::DOUBLE as other_cash
from lines left join jobs using (asset_class, component)
