-- One row per failure that names no part, and life of a named part that was running on its asset at the time.
with classes as (
    select asset_class, sum(observed_failures) filter (is_remainder) / sum(observed_failures) as unnamed_share,
           any_value(group_id) filter (is_remainder) as remainder_id
    from components group by asset_class
),
watched as (
    select group_id as remainder_id, count(*) filter (failed) / sum(epoch(ended_at - started_at) / 86400) as unnamed_per_day
    from lives where is_observed and group_id in (select remainder_id from classes) group by group_id
),
unnamed as (
    select life_id as failure_id, asset_id, ended_at as failed_at, group_id as remainder_id
    from lives where failed and is_observed and group_id in (select remainder_id from classes)
)
select dense_rank() over (order by asset_id, failed_at, failure_id) - 1 as failure, failure_id as failed_life, life_id as life,
       group_id as "group", age * epoch(failed_at - started_at) / epoch(ended_at - started_at) as age_then,
       epoch(failed_at) / 86400 as day, age * 86400 / epoch(ended_at - started_at) as age_per_day,
       dense_rank() over (order by remainder_id) - 1 as pool, unnamed_share, unnamed_per_day
from unnamed join lives using (asset_id) join classes using (remainder_id) join watched using (remainder_id)
where group_id in (select unnest($groups::BIGINT[])) and group_id <> remainder_id and is_observed
  and started_at < failed_at and failed_at < ended_at and age_then > entry_age
order by failure, life_id
