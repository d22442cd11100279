-- One row per seasonal asset and each of `$hours` ahead: the hours at its mean usage that it will have run by then.
with days as (select day, month(local_time(as_of() + to_hours(24 * day + 12))) as month from range($days) as days (day)),
ends as (select unnest($hours::DOUBLE[]) as hours, generate_subscripts($hours::DOUBLE[], 1) as place)
select asset_id, place, sum(coalesce(factor, 1) * least(greatest(hours - 24 * day, 0), 24) order by day) as usual_hours
from (select distinct asset_id from asset_seasons) cross join days cross join ends
left join asset_seasons using (asset_id, month)
group by all
