-- The records as they stood at `as_of`, copied out of the attached warehouse. Nothing later is visible.

create table register as
select assets.* replace (case when retired_at <= getvariable('as_of') then retired_at end as retired_at), source_file
from warehouse.assets join sheet_accounts using (sheet_id);

-- One row per order row that was not cancelled. An order completed later is still open, with no cost yet.
create table work_orders as
with dated as (
    select *, coalesce(completed_at > getvariable('as_of'), false) as completed_later
    from warehouse.work_orders
    where reported_at <= getvariable('as_of') and status <> 'cancelled'
)
select sheet_id, source_row, asset_id, asset_class, work_type, work_order_id, component, position, failure_mode,
       reported_at, also_renewed,
       case when not completed_later then completed_at end as completed_at,
       completed_later or status = 'open' as is_open,
       case when not completed_later then cost end as cost,
       case when not completed_later then downtime_hours end as downtime_hours,
       case when work_type <> 'ignore' then description end as description,
       case when work_type <> 'ignore' then meaning_note end as meaning_note
from dated;

create table inspections as
select asset_id, inspected_at, parameter, value, finding, component, source_file, source_row
from warehouse.inspections join sheet_accounts using (sheet_id)
where inspected_at <= getvariable('as_of');

create table meters as
select asset_id, read_at, reading, coalesce(unit, 'hours') as unit, source_file, source_row
from warehouse.meters join sheet_accounts using (sheet_id)
where read_at <= getvariable('as_of');

create table lifetimes as
select lifetimes.* exclude (sheet_id), source_file from warehouse.lifetimes join sheet_accounts using (sheet_id);

create table systems as
select systems.* exclude (sheet_id), source_file from warehouse.systems join sheet_accounts using (sheet_id)
order by source_file, source_row;

create or replace table quarantine as
select source_file, source_row, kind, rule, concat(source_file, ', row ', source_row, ': ', message) as message, record
from open_set_aside;

-- One row per system that has lost a row, and so must not be assessed as if it were whole.
create table incomplete_systems as
select system_id, min(concat(source_file, ', row ', source_row, ': ', message)) as message
from open_set_aside as lost
where system_id is not null and not exists (
    from warehouse.systems as later where later.system_id = lost.system_id and later.sheet_id > lost.sheet_id)
group by system_id;

create table loaded_files as
select source_file, version, sha256, kind, rows_read, rows_loaded, rows_duplicate, rows_set_aside, newest_record_at,
       nullif(array_to_string(notes, ' '), '') as notes
from sheet_accounts;

create table rule_counts as
with files as (select source_file, kind, sum(rows_read)::BIGINT as rows_checked from sheet_accounts group by all),
checks as (
    select source_file, kind, unnest(rules) as rule from sheet_accounts
    union select source_file, kind, rule from open_set_aside
),
failures as (select source_file, kind, rule, count(*) as n from open_set_aside group by all)
select source_file, kind, rule, rows_checked, coalesce(n, 0) as rows_failed
from checks join files using (source_file, kind) left join failures using (source_file, kind, rule);
