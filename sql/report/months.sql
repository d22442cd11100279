-- One row per month of the forecast, over the whole site.
select month, max(days) as days,
       sum(expected_failures order by asset_class, component) as expected_failures,
       sum(expected_replacements order by asset_class, component) as expected_replacements,
       sum(expected_cost order by asset_class, component) as expected_cost,
       count(*) filter (expected_cost is null) as groups_without_cost
from forecast
group by month
having count(expected_failures) > 0
order by month
