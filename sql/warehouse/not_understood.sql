-- One row per file or part of a file that was not understood, in its latest version.
select name, source_file, cause
from warehouse.skipped join warehouse.files using (file_id)
where file_id in (select max(file_id) from warehouse.files group by name)
