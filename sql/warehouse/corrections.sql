-- One row per row of a file of corrections, whatever its date, with the time at which that file was loaded.
select corrections.* replace (coalesce(renamed, asset_id) as asset_id), source_file, loaded_at
from warehouse.corrections join sheet_accounts using (sheet_id)
left join renamed_assets on written = asset_id and written_site = ''
