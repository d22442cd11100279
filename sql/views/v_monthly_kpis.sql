-- One row per site, class or location, and month.
select site, shown.as_of, currency, timezone,
       shown.level, shown.name, shown.month, part_month, downtime_source, observed_hours, breakdowns, downtime_hours,
       shown.cost, mtbf_hours, mttr_hours, availability, planned_share
from group_months as shown
left join site_info using (site)
