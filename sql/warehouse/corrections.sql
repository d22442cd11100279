-- One row per row of a file of corrections, whatever its date, with the time at which that file was loaded.
select corrections.*, source_file, loaded_at from warehouse.corrections join sheet_accounts using (sheet_id)
