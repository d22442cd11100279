-- One row per part.
select site, shown.as_of, currency, timezone,
       part_number, fits, demand_per_year, stock_level, fill_rate, on_hand, on_order, order_now, order_cost
from stock_levels as shown
left join site_info using (site)
