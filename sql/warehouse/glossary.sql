-- One row per row of a glossary, whatever its date, with the time at which that file was loaded.
select glossary.*, source_file, loaded_at from warehouse.glossary join sheet_accounts using (sheet_id)
