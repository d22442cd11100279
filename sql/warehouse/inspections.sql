-- One row per inspection up to `as_of`.
select coalesce(renamed, asset_id) as asset_id,
       inspected_at, parameter, value, finding, component, position, source_file, source_row
from warehouse.inspections join sheet_accounts using (sheet_id)
left join renamed_assets on written = asset_id and written_site = coalesce(site_id, '')
where inspected_at <= $as_of::TIMESTAMP
