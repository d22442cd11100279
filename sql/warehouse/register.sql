-- One row per registered asset. One retired after `as_of` is still in service.
-- One that left service on an unknown day, by its status or by leaving the register, is retired at its last record.
with listed as (
    select assets.* exclude (site_id) replace (coalesce(renamed, asset_id) as asset_id), source_file
    from warehouse.assets join sheet_accounts using (sheet_id)
    left join renamed_assets on written = asset_id and written_site = coalesce(site_id, '')
    -- Of the rows that list one asset in several spellings, the latest.
    qualify row_number() over (partition by coalesce(renamed, assets.asset_id) order by sheet_id desc, source_row) = 1
),
undated as (
    select asset_id, installed_at, if(missing_from is null, 'status', 'unlisted') as left_by
    from listed
    where (retired_at is null and status in (from retired_statuses))
        or (missing_from is not null and (retired_at <= $as_of::TIMESTAMP) is not true)
),
last_records as (
    select asset_id, max(moment) as last_at
    from (
        select asset_id, greatest(reported_at, completed_at) as moment from work_orders
        union all select asset_id, inspected_at from inspections
        union all select asset_id, read_at from meters
    ) semi join undated using (asset_id)
    group by all
),
worked_later as (
    select coalesce(renamed, asset_id) as asset_id
    from warehouse.work_orders join sheet_accounts using (sheet_id)
    left join renamed_assets on written = asset_id and written_site = coalesce(site_id, '')
    where status = 'done' and reported_at > $as_of::TIMESTAMP and reported_at <= newest_record_at
),
departures as (
    select asset_id, left_by, least(greatest(last_at, installed_at), $as_of::TIMESTAMP) as left_at
    from undated anti join worked_later using (asset_id) left join last_records using (asset_id)
)
select listed.* replace (coalesce(case when retired_at <= $as_of::TIMESTAMP then retired_at end, left_at) as retired_at),
       left_by
from listed left join departures using (asset_id)
