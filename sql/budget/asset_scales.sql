-- One row per origin and asset: what turns its weighted past into a whole year.
-- A newcomer's own record is at most doubled. Where the register dates it, its class's mean makes up the rest.
with spans as (
    select origin, asset_id, years_back, weight, (origin_day - to_years((years_back - origin)::INT))::DATE as ended,
           (ended - interval 1 year)::DATE as opened, greatest(opened, since) as began
    from past_fleets join origins using (origin) join year_weights using (origin)
),
lost as (
    select origin, asset_id, years_back,
           sum(greatest(least(local_date(lost_until), ended) - greatest(local_date(lost_from), began), 0)) as days
    from spans join asset_gaps using (asset_id) group by all
),
exposures as (
    select origin, asset_id,
           sum(weight * greatest(ended - began - coalesce(days, 0), 0) / (ended - opened) order by years_back) as years
    from spans left join lost using (origin, asset_id, years_back) group by all
),
shown as (
    select *, greatest(years, max(years) over (partition by origin) / 2) as counted_years,
           (years / nullif(counted_years, 0))::DECIMAL(18, 9) as own_share
    from exposures join past_fleets using (origin, asset_id)
)
select origin, asset_id,
       greatest(sum(if(registered, 1, own_share)) over class / greatest(sum(own_share) over class, 1), 1)
           / nullif(counted_years, 0) as scale
from shown
window class as (partition by origin, asset_class)
