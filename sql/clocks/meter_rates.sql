-- One row per meter that shows a rate. A meter starts from 0 at installation, unless its later pace says otherwise.
with meters_read as (
    select asset_id, unit, min(read_at) as first_at, max(read_at) as last_at,
           arg_min(usage, read_at) as first_usage, max(usage) as last_usage
    from meter_clock group by asset_id, unit
),
paces as (
    select meters_read.*, installed_at,
           (last_usage - first_usage) / nullif(hours_between(first_at, last_at), 0) as read_rate,
           case when installed_at < first_at then first_usage / hours_between(installed_at, first_at) end as early_rate,
           (unit <> 'hours' or early_rate <= 1)
               and (coalesce(read_rate, 0) = 0 or early_rate / read_rate between 1 / 3 and 3) as from_zero
    from meters_read join observed using (asset_id)
),
year_ago as (
    select asset_id, unit, max(read_at) as since, max(usage) as usage_then
    from meter_clock join meters_read using (asset_id, unit)
    where read_at <= last_at - interval 365 day
    group by asset_id, unit
)
select asset_id, unit, first_at, first_usage,
       case when from_zero then early_rate else read_rate end as rate_before,
       coalesce((last_usage - usage_then) / hours_between(since, last_at), read_rate, rate_before) as rate_after
from paces left join year_ago using (asset_id, unit)
where rate_before is not null
