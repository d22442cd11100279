"""Marking the rows of a sheet that are set aside, with the cause and the fix."""

from itertools import compress
from string import Formatter

from wearout.tasks.foundations.database import Connection, identifier, literal, local_time
from wearout.tasks.foundations.kinds import KINDS, NUMBER, TIME
from wearout.tasks.pipeline.ingest.refusals import set_aside
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.validate.rules import Rule, rules_for


def apply_rules(db: Connection, sheet: Sheet, timezone: str = "UTC") -> None:
    """Mark the rows that a run's built-in suites would, without the seconds that Great Expectations takes to start."""
    rules = [(rule, " or ".join(check.broken for check in rule.checks)) for rule in rules_for(sheet.kind)]
    tests = ", ".join(f"bool_or({broken})" for _, broken in rules)
    [is_broken] = db.execute(f"select {tests} from {sheet.table} where {to_check(sheet)}").fetchall()
    for rule, broken in compress(rules, is_broken):
        mark(db, sheet, rule, broken, timezone)
    mark_conflicts(db, sheet)


def to_check(sheet: Sheet) -> str:
    """SQL that is true for the rows still to be judged. A cancelled order is left out anyway, whatever it lacks."""
    return "rule is null" + (" and status is distinct from 'cancelled'" if sheet.kind == "work_orders" else "")


def mark(db: Connection, sheet: Sheet, rule: Rule, condition: str, timezone: str) -> None:
    """Set aside the rows that meet an SQL condition, as breaking a rule."""
    parts = []
    for text, column, _, _ in Formatter().parse(rule.cause):
        parts.append(literal(text))
        if column:
            parts.append(_shown(column, KINDS[sheet.kind].columns[column], timezone))
    message = f"concat({', '.join(parts)}, {literal(set_aside('', rule.fix))})"
    db.execute(
        f"update {sheet.table} set rule = {literal(rule.name)}, message = {message} "
        f"where {to_check(sheet)} and ({condition})"
    )


def mark_rows(db: Connection, sheet: Sheet, rule: Rule, rows: list[int], timezone: str, by: str = "rowid") -> None:
    """Set aside the rows that have these values of `by`."""
    import pyarrow as pa

    if rows:
        db.register("failed_rows", pa.table({"row_id": pa.array(rows, pa.int64())}))
        mark(db, sheet, rule, f"{by} in (select row_id from failed_rows)", timezone)
        db.unregister("failed_rows")


def mark_conflicts(db: Connection, sheet: Sheet) -> None:
    """Set aside the rows of a register that give one asset two different values for something that results use."""
    if sheet.kind != "assets":
        return
    used = ("installed_at", "retired_at", "operating_hours_per_year", "criticality", "downtime_cost_per_hour")
    differs = " or ".join(f"min({value}) <> max({value})" for value in ("lower(asset_class)", *used))
    db.execute(f"""
        update {sheet.table} as register
        set rule = 'conflicting_asset',
            message = concat('asset ', register.asset_id, ' is listed with different values in rows ', conflict.rows,
                             {literal(set_aside("", "keep one row for each asset"))})
        from (select asset_id, site_id, array_to_string(min(source_row, 10), ', ') as rows
              from {sheet.table} where rule is null group by asset_id, site_id having {differs}) as conflict
        where register.asset_id = conflict.asset_id and register.site_id is not distinct from conflict.site_id
            and register.rule is null
    """)


def _shown(column: str, sql_type: str, timezone: str) -> str:
    name = identifier(column)
    if sql_type == TIME:
        return f"replace(strftime({local_time(name, timezone)}, '%Y-%m-%d %H:%M'), ' 00:00', '')"
    return f"regexp_replace({name}::VARCHAR, '\\.0$', '')" if sql_type == NUMBER else name
