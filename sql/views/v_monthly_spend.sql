-- One row per month and class, with its cost and downtime.
select site, spend.as_of, currency, timezone,
       spend.month, asset_class, jobs, failures, minor_repairs, spend.cost, corrective_cost, planned_cost, other_cost,
       downtime_hours, asset_years, part_month
from spend_by_month as spend
left join site_info using (site)
