-- One row per month of the budget. A run on the first of a month still has that month ahead.
select (date_trunc('month', local_date(as_of()) - 1) + to_months(place::INT + 1))::DATE as month, place,
       day(last_day(month)) as days
from range(12) as months (place)
