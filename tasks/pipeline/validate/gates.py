"""Gates: the signs that a whole export is wrong, so that yesterday's results are better than tonight's would be."""

import json
import math
from dataclasses import dataclass
from datetime import datetime
from glob import escape

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.figures import percent
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.settings.loading import Loading
from wearout.tasks.pipeline.ingest.sheet import Sheet

# Records that fill an old or a new Excel sheet, below one heading row.
FULL_SHEET_ROWS = (65_535, 1_048_575)

# A word that comes this often among verdicts is one of them, and no slip.
REPEATED_VERDICT = 2


@dataclass(frozen=True)
class Extent:
    """How much a sheet holds. The dates are NULL for kinds that have none."""

    rows: int
    oldest: datetime | None
    newest: datetime | None


def how_to_accept(name: str) -> str:
    """The advice that lets a file pass the gates."""
    return f"set accept = [{json.dumps(escape(name), ensure_ascii=False)}] under [loading] in wearout.toml"


def check_set_aside(db: Connection, sheet: Sheet, name: str, rows: int, limits: Loading) -> None:
    """Refuse a sheet with too many rows set aside. `name` is its file's path in the inbox."""
    if limits.accepts(name):
        return
    causes = db.execute(
        f"select rule, count(*), min(source_row), arg_min(message, source_row) from {sheet.table} "
        "where rule is not null group by rule order by count(*) desc, rule"
    ).fetchall()
    if causes:
        _check_one_sided(db, sheet, name, limits)
    for setting, no_asset in (("max_set_aside_share", False), ("max_no_asset_share", True)):
        counted = [cause for cause in causes if (cause[0] == "missing_asset_id") == no_asset]
        failed = sum(cause[1] for cause in counted)
        limit = getattr(limits, setting)
        if failed >= limits.min_rows_to_stop and failed > limit * rows:
            rule, count, row, message = counted[0]
            fix = _mapping_fix(sheet, rule) if count > rows / 2 else ""
            if sum(cause[1] for cause in causes) < rows:
                enough = math.ceil(100 * failed / rows + 1e-6) / 100
                fix += (
                    f" To load the rest as it is, set {setting} = {min(enough, 1.0)} under [loading] in wearout.toml."
                )
            raise WearoutError(
                f"{sheet.source_file}: {failed:,} of {rows:,} rows ({percent(failed / rows)}) were set aside, above "
                f"the limit of {percent(limit)}, so the file was refused. The commonest cause ({count:,} rows) is as "
                f"in row {row}: {message}{fix}"
            )


def _check_one_sided(db: Connection, sheet: Sheet, name: str, limits: Loading) -> None:
    """Refuse a column whose bad news was set aside while its good news loaded, however few the rows."""
    if sheet.kind == "inspections":
        found = db.execute(
            f"""select count(*), min(source_row), message from {sheet.table}
            where rule in ('unreadable_number', 'unknown_finding') and parameter in (
                select parameter from {sheet.table} where rule is null
                group by parameter having count_if(finding = 'ok') >= count(*) / 2)
            group by message having count(*) >= {REPEATED_VERDICT} order by 1 desc, 2 limit 1"""
        ).fetchall()
        what = "verdicts were set aside while the good ones loaded"
        fix = 'Say what the word means in a [[sources]] entry, as in findings = { WORD = "critical" }'
    elif sheet.kind == "work_orders":
        is_lost = "rule is not null and rule <> 'missing_asset_id'"
        found = db.execute(
            f"""select count_if({is_lost}) as lost, min(source_row) filter ({is_lost}),
                arg_min(message, source_row) filter ({is_lost})
            from {sheet.table} where work_type = 'failure'
            having lost >= {limits.min_rows_to_stop} and lost > {max(0.5, limits.max_set_aside_share)} * count(*)
                and exists (from {sheet.table} where work_type <> 'failure' and rule is null)"""
        ).fetchall()
        what, fix = "failures, most of those in the file, were set aside while other orders loaded", "Mend that column"
    else:
        return
    for count, row, message in found:
        raise WearoutError(
            f"{sheet.source_file}: {count:,} {what}, so the results would look better than the plant is, and the file "
            f"was refused. As in row {row}: {message} {fix}, or answer with `wearout confirm SITE`. To load the rest "
            f"as it is, {how_to_accept(name)}."
        )


def _mapping_fix(sheet: Sheet, rule: str) -> str:
    """Where most rows have one fault, a column is likelier to be wrongly mapped than the rows to be wrong."""
    if rule in ("unmapped_work_type", "unknown_status"):
        return " `wearout confirm SITE` asks what wearout.toml lacks."
    entry = "in a [[sources]] entry of wearout.toml"
    if rule == "completed_before_reported" and "completed_at" in sheet.headings:
        return f' If {sheet.headings["completed_at"]} is no date of completion, set columns.completed_at = "" {entry}.'
    if rule == "unreadable_date":
        return f' If the date is in other columns, name them {entry}. "Year + Month + Day" joins three.'
    column = rule.removeprefix("missing_")
    if column in sheet.headings:
        return f" {column} is read from {sheet.headings[column]}. If another column holds it, name that {entry}."
    if rule == "unreadable_number":
        return f' If that column is not the one meant, name another {entry}, or "" for none.'
    return ""


def check_complete(sheet: Sheet, name: str, extent: Extent, previous: Extent | None, limits: Loading) -> None:
    """Refuse a sheet that looks cut short. `previous` is the last version loaded under its name."""
    cause = sheet.cut_short
    if extent.rows in FULL_SHEET_ROWS:
        cause = f"its {extent.rows:,} rows exactly fill an Excel sheet"
    # Each review workbook holds only the answers given in it.
    if previous and not KINDS[sheet.kind].answers and previous.rows - extent.rows >= limits.min_rows_to_stop:
        has_newer = extent.newest and previous.newest and extent.newest > previous.newest
        starts_later = extent.oldest and previous.oldest and extent.oldest > previous.oldest
        # A window of recent records may be thin. An export of the whole history never shrinks.
        if extent.rows < limits.min_share_of_previous * previous.rows and not (has_newer and starts_later):
            cause = f"it has {extent.rows:,} rows where it had {previous.rows:,}"
    if cause and not limits.accepts(name):
        raise WearoutError(
            f"{sheet.source_file} looks cut short: {cause.rstrip('.')}. Export it again. If it is complete, "
            f"{how_to_accept(name)}."
        )
