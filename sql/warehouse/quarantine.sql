-- One row per record that loading set aside.
select source_file, source_row, kind, rule, concat(source_file, ', row ', source_row, ': ', message) as message, record
from open_set_aside
