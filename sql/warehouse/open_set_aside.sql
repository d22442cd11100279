-- One row per record still set aside. A file saved again over the same dates has mended or repeated the row.
with later_versions as (
    select sheet_id, source_file, kind, oldest_record_at,
           count(*) over later > 0 as has_later,
           min(oldest_record_at) over later as later_from
    from warehouse.sheets
    window later as (partition by source_file order by sheet_id rows between 1 following and unbounded following)
)
select sheet_id, source_file, source_row, kind, system_id, rule, message, record, cost, downtime_hours
from warehouse.set_aside join later_versions using (sheet_id)
where not (has_later and coalesce(later_from <= greatest(dated_at, oldest_record_at), true))
