-- One row per row of a file of decisions, whatever its date, with the time at which that file was loaded.
select decisions.*, source_file, loaded_at from warehouse.decisions join sheet_accounts using (sheet_id)
