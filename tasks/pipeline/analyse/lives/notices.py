"""Warnings about what the records cannot show."""

from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.backlog import is_backlog
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.accounts import skipped_message

EXAMPLES = 5

# For each doubt in sql/lives/suspect_records.sql: its topic and its text.
_WARNINGS = {
    "no_register": (
        "register",
        "There is no asset register, so assets that never failed are invisible and lives may look shorter than they "
        "are. Add a file with asset_id and asset_class.",
    ),
    "unregistered": (
        "register",
        "Assets with orders but in no register ({names}) are observed from their first order. Add them to the "
        "register, or correct their names.",
    ),
    "silent_unregistered": (
        "silence",
        "Assets in no register have fallen silent ({names}), so their open lives end at their last order.",
    ),
    "silent_registered": (
        "silence",
        "Registered assets have fallen silent ({names}) and are still counted as surviving. Give retired_at for "
        "any that have left service.",
    ),
    "unplaced_failures": (
        "positions",
        "Over a fifth of the failures name no position in some groups ({names}), so their fits overstate life. "
        "MTBF is not affected. Record the position on the orders.",
    ),
    "mixed_units": (
        "units",
        "Some groups have ages in several units ({names}). A fit uses one, and the other lives are left out. Give "
        "them all in one unit, or add the missing meters.",
    ),
    "overlapping_files": (
        "overlap",
        "Lifetimes files share most of their rows ({names}), and all are counted. If one replaces another, take the "
        "old one out with wearout withdraw.",
    ),
}


def warn_about_records(work: Workspace) -> None:
    db = work.db
    work.make("lives/suspect_records")
    doubts = db.execute(f"select doubt, count(*), min(name, {EXAMPLES}) from suspect_records group by all order by all")
    for doubt, count, first in doubts.fetchall():
        topic, text = _WARNINGS[doubt]
        work.notice("warning", topic, text.format(names=first_few(first, EXAMPLES, of=count)))
    _warn_if_nothing_failed(work)
    if is_backlog(work):
        message = (
            "No order is closed, so this is a backlog and not a history: older failures are missing, and no trend is "
            "looked for. Export the closed orders too."
        )
        work.notice("warning", "backlog", message)
    for name, source_file, cause in db.execute("select * from not_understood order by all").fetchall():
        if (work.site.inbox / name).exists():
            work.notice("info", "files", skipped_message(source_file, cause))


def _warn_if_nothing_failed(work: Workspace) -> None:
    """Most often the code for corrective work has been given another meaning."""
    ((orders, failures),) = work.db.execute("""
        select count(*), count(*) filter (work_type = 'failure') + (select count(*) from named_lifetimes where failed)
        from corrected_orders""").fetchall()
    if orders and not failures:
        message = (
            f"None of the {orders:,} orders is a failure, so no life can be fitted from them. Check work_types in "
            "wearout.toml: the code for corrective work must mean failure."
        )
        work.notice("warning", "no_failures", message)
