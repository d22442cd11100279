"""Merging a sheet into the records so far, so that overlapping exports hold each record once.

Only the winning rows are kept. Withdrawing a file or changing the mapping merges all the stored files afresh.
"""

from wearout.sql import query
from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.warehouse.ledger import add_up, enter, remove

# The column that dates a record. Files of the other kinds describe the present, and the last one loaded wins.
DATED_BY: dict[Kind, str] = {"work_orders": "reported_at", "inspections": "inspected_at", "meters": "read_at"}
MEANING_COLUMNS = (
    "type_code",
    "also_renewed",
    "meaning_note",
    "scope",
    "broke_down",
    "has_started",
    "part_given",
    "type_given",
)

# What makes rows of two exports the same record. An order with no number is known by all that its row says.
_UNNUMBERED = (
    "asset_id, lower(type_code), reported_at, completed_at, component, position, failure_mode, cost, "
    "downtime_hours, description, asset_class"
)
IDENTITY: dict[Kind, str] = {
    "work_orders": f"site_id, work_order_id, case when work_order_id is null then row({_UNNUMBERED}) end",
    "inspections": "site_id, asset_id, inspected_at, parameter, component, position",
    "meters": "site_id, asset_id, read_at, coalesce(unit, 'hours')",
    "assets": "site_id, asset_id",
    "systems": "system_id",
    "stock": "part_number",
    "plans": "site_id, plan_id, asset_id, asset_class, component, case when plan_id is null then description end",
}
# A correction changes an order's asset or its date. Where both differ, the number was given to another order.
_SAME_ORDER = ["identity, asset_id", "identity, reported_at::DATE"]
# An order only moves forward through these, so a row that is further on needs no later date to win.
_STAGE = "case when status = 'cancelled' then 3 when status != 'open' then 2 when has_started then 1 else 0 end"
# But work that was completed after everything in the export that cancels it was done after all.
_REVIVED = "own_stage = 2 and completed_at > max(newest) filter (own_stage = 3) over (partition by identity)"
# Between exports whose newest records tie, the later is the one that says more of an order.
_DETAIL = "(completed_at is not null)::INTEGER + coalesce(cost <> 0, false)::INTEGER"
_PULLED = r"'-pulled-(\d{8}T\d{6})Z'"


def stored_columns(kind: Kind, without: tuple[str, ...] = ()) -> str:
    columns = [*KINDS[kind].columns, *((*MEANING_COLUMNS, "is_location") if kind == "work_orders" else ())]
    return ", ".join(identifier(column) for column in columns if column not in without)


def merge_sheet(db: Connection, sheet: Sheet, sheet_id: int) -> None:
    """Add a sheet's sound rows. Its row in `sheets` exists already."""
    kind, columns = sheet.kind, stored_columns(sheet.kind)
    if kind in ("lifetimes", "systems", "plans", "stock"):
        # These are edited in place, so a row that is gone from the file is meant to be gone.
        db.execute(
            f"delete from warehouse.{kind} where sheet_id in "
            "(select sheet_id from warehouse.sheets where source_file = ? and sheet_id < ?)",
            [sheet.source_file, sheet_id],
        )
    if kind == "assets":
        rows, columns = _register_rows(sheet), f"{columns}, attributes, is_location"
    elif kind == "lifetimes":
        rows = f"select source_row, {columns} from {sheet.table} where rule is null"
    else:
        db.execute(f"create or replace temp table repeated_rows as {_repeated_rows(sheet)}")
        rows = (
            f"select source_row, {columns} from {sheet.table} where rule is null and rowid not in (from repeated_rows)"
        )
        if kind == "work_orders":
            enter(db, "duplicate", add_up(db, f"{sheet.table} where rowid in (from repeated_rows)"))
    overlaps = db.execute(f"select 1 from warehouse.{kind} limit 1").fetchall()
    db.execute(f"insert into warehouse.{kind} (sheet_id, source_row, {columns}) select {sheet_id}, * from ({rows})")
    if overlaps and kind == "lifetimes":
        _drop_contained_lifetimes(db, sheet_id)
    elif overlaps and kind in IDENTITY:
        _drop_replaced(db, kind, sheet_id)


def _repeated_rows(sheet: Sheet) -> str:
    """A query for the rows that repeat an earlier one. Hashes narrow the search; whole rows decide."""
    columns = stored_columns(sheet.kind, without=KINDS[sheet.kind].details)
    telling = "work_order_id, asset_id, reported_at, component, description" if sheet.kind == "work_orders" else columns
    return f"""
        select rowid as row_id from {sheet.table}
        where rule is null and hash({telling}) in (
            select hash({telling}) as row_hash from {sheet.table} group by row_hash having count(*) > 1)
        qualify row_number() over (partition by {columns} order by source_row, rowid) > 1"""


def _register_rows(sheet: Sheet) -> str:
    """One row for each asset. A column that this register lacks keeps what an earlier one said."""
    values = [
        f"min({'new' if column in sheet.headings else 'old'}.{column})"
        if column != "asset_class"
        else "coalesce(min(new.asset_class), min(old.asset_class))"
        for column in KINDS["assets"].columns
        if column not in ("asset_id", "site_id")
    ]
    return f"""
        select min(new.source_row), new.asset_id, {", ".join(values)}, new.site_id,
               map_concat(coalesce(any_value(old.attributes), map()), arg_min(new.attributes, new.source_row)),
               bool_and(new.is_location)
        from {sheet.table} as new
        left join warehouse.assets as old
            on old.asset_id = new.asset_id and old.site_id is not distinct from new.site_id
        where new.rule is null group by new.asset_id, new.site_id"""


def _drop_replaced(db: Connection, kind: Kind, sheet_id: int) -> None:
    """Of each record that the new sheet shares with others, keep the rows of the later export.

    An order goes back a stage only where one file, saved or pulled again with newer records, shows it reopened.
    """
    stage, detail, rivals = (_STAGE, _DETAIL, _SAME_ORDER) if kind == "work_orders" else ("0", "0", ["identity"])
    replaced = query("warehouse/replaced_records").format(
        kind=kind,
        new_sheet=sheet_id,
        identity=IDENTITY[kind],
        pulled=_PULLED,
        stage=stage,
        detail=detail,
        revived=_REVIVED if kind == "work_orders" else "false",
        lateness="row(stage, newest, detail, source_file, sheet_id)" if kind in DATED_BY else "sheet_id",
        is_replaced=" or ".join(f"lateness < max(lateness) over (partition by {same})" for same in rivals),
    )
    remove(db, kind, "superseded", f"rowid in ({replaced})")


def _drop_contained_lifetimes(db: Connection, sheet_id: int) -> None:
    """Equal ages are real, so rows never cancel one by one. A file is a copy only if another holds all its rows."""
    columns = stored_columns("lifetimes")
    contained = db.execute(f"""
        with counted as (select sheet_id, row({columns}) as life, count(*) as n from warehouse.lifetimes group by all),
             sizes as (select sheet_id, sum(n) as size from counted group by all),
             common as (select old.sheet_id, sum(least(old.n, new.n)) as shared
                        from counted as old join counted as new on old.life is not distinct from new.life
                        where new.sheet_id = {sheet_id} and old.sheet_id <> {sheet_id} group by all)
        select case when shared = size then sheet_id else {sheet_id} end
        from common join sizes using (sheet_id)
        where shared = size or shared = (select size from sizes where sheet_id = {sheet_id})
    """).fetchall()
    for (copy,) in contained:
        db.execute("delete from warehouse.lifetimes where sheet_id = ?", [copy])
