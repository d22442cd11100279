-- One row per origin and asset that was in service then, as far as the records before it showed.
-- An asset in no register is new only if chance would hardly have put all its orders so late.
with by_year as (
    select asset_id, years_back, sum(jobs) as jobs, min(first_day) as first_day, max(last_day) as last_day
    from past_work group by all
),
seen as (
    select origin, asset_id, sum(jobs) as jobs, min(first_day) as first_day, max(last_day) as last_day
    from by_year join origins on years_back >= origin group by all
)
select origin, asset_id, asset_class, registered,
       case when registered then greatest(local_date(observed_from), began)
            when ((origin_day - first_day) / (origin_day - began)) ^ jobs < 0.01 then first_day
            else began end as since
from assets cross join origins left join seen using (origin, asset_id)
where case when origin = 0 then in_service
           when local_date(retired_at) <= origin_day then false
           when registered then local_date(observed_from) < origin_day
           else 24 * (origin_day - last_day)
               <= coalesce(silence_limit_hours(24 * (last_day - first_day) / nullif(jobs - 1, 0)), 'inf') end
