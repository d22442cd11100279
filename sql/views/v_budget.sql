-- One row per month ahead, class and category of work.
select site, shown.as_of, currency, timezone,
       shown.month, asset_class, category, cash_cost, lost_production_cost
from budget as shown
left join site_info using (site)
