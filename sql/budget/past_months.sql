-- One row per origin and month that it goes by, oldest first: the cash booked on the assets then in service.
with booked as (
    select origin, months_back, sum(cost)::DOUBLE as cost from past_work join past_fleets using (asset_id) group by all
),
months as (select origin, years, unnest(range(12 * origin, 12 * origin + years * months)) as months_back from origins)
select origin, years, coalesce(cost, 0) as cost
from months left join booked using (origin, months_back)
order by origin, months_back desc
