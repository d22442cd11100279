-- One row per meter reading up to `as_of`.
select asset_id, read_at, reading, coalesce(unit, 'hours') as unit, source_file, source_row
from warehouse.meters join sheet_accounts using (sheet_id)
where read_at <= $as_of::TIMESTAMP
