-- One row per stored record of {kind} that a later export replaces, now that a sheet is added. See merge.py for the terms.
with hashed as (select sheet_id, hash({identity}) as key from warehouse.{kind}),
shared as (
    select key from hashed where sheet_id = {new_sheet} intersect select key from hashed where sheet_id <> {new_sheet}
),
contested as (
    select records.rowid as row_id, records.*, source_file, row({identity}) as identity,
           -- A pull of the changed rows is as late as its name says, even if it holds only an old order.
           coalesce(greatest(newest_record_at, try_strptime(regexp_extract(source_file, {pulled}, 1), '%Y%m%dT%H%M%S')),
                    '-infinity') as newest,
           -- A file saved again speaks for its earlier versions.
           (max(row(sheet_id, {detail})) over (partition by {identity}, source_file, newest))[2] as detail,
           regexp_replace(source_file, {pulled}, '') as series,
           max({stage}) over (partition by {identity}, sheet_id) as own_stage
    from warehouse.{kind} as records join warehouse.sheets using (sheet_id)
    where hash({identity}) in (select key from shared)
),
staged as (
    select *, case when newest > max(newest) over earlier then greatest(own_stage, max(own_stage) over earlier)
                   when {revived} then 3 else own_stage end as stage
    from contested
    window earlier as (partition by identity, series order by sheet_id range between unbounded preceding and 1 preceding)
)
select row_id from (select *, {lateness} as lateness from staged) qualify {is_replaced}
