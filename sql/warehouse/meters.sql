-- One row per meter reading up to `as_of`.
select coalesce(renamed, asset_id) as asset_id,
       read_at, reading, coalesce(unit, 'hours') as unit, source_file, source_row
from warehouse.meters join sheet_accounts using (sheet_id)
left join renamed_assets on written = asset_id and written_site = coalesce(site_id, '')
where read_at <= $as_of::TIMESTAMP
