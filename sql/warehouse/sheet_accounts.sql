-- One row per sheet.
with records as (
    select sheet_id from warehouse.assets
    union all select sheet_id from warehouse.work_orders
    union all select sheet_id from warehouse.inspections
    union all select sheet_id from warehouse.meters
    union all select sheet_id from warehouse.lifetimes
    union all select sheet_id from warehouse.systems
    union all select sheet_id from warehouse.decisions
    union all select sheet_id from warehouse.corrections
    union all select sheet_id from warehouse.plans
    union all select sheet_id from warehouse.stock
    union all select sheet_id from warehouse.glossary
),
loaded as (select sheet_id, count(*) as n from records group by sheet_id),
set_aside as (select sheet_id, count(*) as n from open_set_aside group by sheet_id)
select sheet_id, source_file, sha256, kind, rows_read,
       row_number() over (partition by source_file order by sheet_id) as version,
       coalesce(loaded.n, 0) as rows_loaded,
       coalesce(set_aside.n, 0) as rows_set_aside,
       rows_read - rows_loaded - rows_set_aside as rows_duplicate,
       newest_record_at, loaded_at, rules, notes
from warehouse.sheets
join warehouse.files using (file_id)
left join loaded using (sheet_id)
left join set_aside using (sheet_id)
