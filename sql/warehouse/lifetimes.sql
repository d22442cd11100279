-- One row per row of a lifetimes file.
select lifetimes.* exclude (sheet_id), source_file from warehouse.lifetimes join sheet_accounts using (sheet_id)
