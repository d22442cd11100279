-- One row per sheet, with its counts as loading left them.
select source_file, version, sha256, kind, rows_read, rows_loaded, rows_duplicate, rows_set_aside, newest_record_at,
       nullif(array_to_string(notes, ' '), '') as notes
from sheet_accounts
