-- One row per inspection up to `as_of`.
select asset_id, inspected_at, parameter, value, finding, component, position, source_file, source_row
from warehouse.inspections join sheet_accounts using (sheet_id)
where inspected_at <= $as_of::TIMESTAMP
