-- One row per order and component, with its steps merged. A view, to save a copy of the orders.
select * exclude (broken_rule, is_used) from renewing_rows
anti join (select unnest(row_ids) as row_id from merged_steps) on renewing_rows.rowid = row_id
where is_used
union all by name
select * exclude (row_ids) from merged_steps
