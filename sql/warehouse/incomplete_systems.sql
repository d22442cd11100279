-- One row per system that has lost a row, and so must not be assessed as if it were whole.
select system_id, min(concat(source_file, ', row ', source_row, ': ', message)) as message
from open_set_aside as lost
where system_id is not null and not exists (
    from warehouse.systems as later where later.system_id = lost.system_id and later.sheet_id > lost.sheet_id)
group by system_id
