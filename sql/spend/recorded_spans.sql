-- One row per class, month and stretch in which the same number of assets was on record. Class NULL is the whole site.
with edges (asset_id, moment, step) as (
    select asset_id, observed_from, 1 from assets
    union all select asset_id, observed_until, -1 from assets
    union all select asset_id, lost_from, -1 from asset_gaps
    union all select asset_id, lost_until, 1 from asset_gaps
),
steps as (
    select asset_class, moment, sum(step) as step
    from (select asset_class, local_time(moment) as moment, step
          from edges join assets using (asset_id) where observed_from < observed_until)
    group by grouping sets ((asset_class, moment), (moment))
),
spans as (
    select asset_class, moment as began, lead(moment) over in_turn as ended, sum(step) over in_turn as assets
    from steps window in_turn as (partition by asset_class order by moment)
),
months as (
    select *, unnest(range(date_trunc('month', began)::TIMESTAMP, ended, interval 1 month)) as month
    from spans where assets > 0
)
select asset_class, month::DATE as month, greatest(began, month) as began,
       least(ended, month + interval 1 month) as ended, assets::BIGINT as assets
from months
