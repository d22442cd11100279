-- One row per row of a systems file.
select systems.* exclude (sheet_id), source_file from warehouse.systems join sheet_accounts using (sheet_id)
order by source_file, source_row
