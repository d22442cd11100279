-- One row per PM plan.
select plans.* exclude (sheet_id, site_id) replace (coalesce(renamed, asset_id) as asset_id), source_file
from warehouse.plans join sheet_accounts using (sheet_id)
left join renamed_assets on written = asset_id and written_site = coalesce(site_id, '')
