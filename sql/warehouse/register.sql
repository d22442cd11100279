-- One row per registered asset. One retired after `as_of` is still in service.
select assets.* exclude (site_id) replace (
           coalesce(renamed, asset_id) as asset_id, case when retired_at <= $as_of::TIMESTAMP then retired_at end as retired_at),
       source_file
from warehouse.assets join sheet_accounts using (sheet_id)
left join renamed_assets on written = asset_id and written_site = coalesce(site_id, '')
-- Of the rows that list one asset in several spellings, the latest.
qualify row_number() over (partition by coalesce(renamed, assets.asset_id) order by sheet_id desc, source_row) = 1
