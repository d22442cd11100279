-- One row per past year with a whole year of records before it, and cash booked in both.
with booked as (select years_back, sum(cost)::DOUBLE as cash from past_work group by all),
budgeted as (
    select origin, coalesce(sum(greatest(cash, 0) order by cash), 0) as budget_cash from run_rates group by all
)
select origin_day as first_day, outcome.cash as booked_cash, budget_cash, earlier.cash as last_year_cash,
       budget_cash / booked_cash - 1 as budget_error, last_year_cash / booked_cash - 1 as last_year_error
from origins join budgeted using (origin)
join booked as outcome on outcome.years_back = origin - 1
join booked as earlier on earlier.years_back = origin
where outcome.cash > 0 and earlier.cash > 0
