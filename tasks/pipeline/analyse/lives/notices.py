"""Warnings about what the records cannot show."""

from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.accounts import skipped_message

EXAMPLES = 5

# For each warning: its topic, a query for the names that it is about, and its text.
_WARNINGS = (
    (
        "register",
        "select asset_id from assets where not registered and not exists (from register)",
        "There is no asset register, so assets that never failed are invisible and lives may look shorter than they "
        "are. Add a file with asset_id and asset_class.",
    ),
    (
        "register",
        "select asset_id from assets where not registered and exists (from register)",
        "Assets with orders but in no register ({names}) are observed from their first order. Add them to the "
        "register, or correct their names.",
    ),
    (
        "silence",
        "select asset_id from assets where silent and not registered",
        "Assets in no register have fallen silent ({names}), so their open lives end at their last order.",
    ),
    (
        "silence",
        "select asset_id from observed where silent and registered and ended_by = 'as_of'",
        "Registered assets have fallen silent ({names}) and are still counted as surviving. Give retired_at for "
        "any that have left service.",
    ),
    (
        "positions",
        "select asset_class || ' ' || component from components where unplaced_failures > observed_failures / 5",
        "Over a fifth of the failures name no position in some groups ({names}), so their fits overstate life. "
        "MTBF is not affected. Record the position on the orders.",
    ),
    (
        "units",
        "select distinct asset_class || ' ' || component from lives join group_units using (group_id) "
        "where lives.age_unit <> group_units.age_unit",
        "Some groups have ages in several units ({names}). A fit uses one, and the other lives are left out. Give "
        "them all in one unit, or add the missing meters.",
    ),
    (
        "overlap",
        """with files as (select distinct source_file, asset_class, component, age, failed, unit from named_lifetimes),
                marked as (select source_file,
                                  count(*) over (partition by asset_class, component, age, failed, unit) > 1 as shared
                           from files)
           select source_file from marked group by all having count(*) >= 3 and avg(shared::INTEGER) > 0.5""",
        "Lifetimes files share most of their rows ({names}), and all are counted. If one replaces another, take the "
        "old one out with wearout withdraw.",
    ),
)


def warn_about_records(work: Workspace) -> None:
    db = work.db
    for topic, names, text in _WARNINGS:
        ((count, first),) = db.execute(f"select count(*), min(name, {EXAMPLES}) from ({names}) as _(name)").fetchall()
        if count:
            listed = ", ".join(first) + (f" and {count - EXAMPLES:,} more" if count > EXAMPLES else "")
            work.notice("warning", topic, text.format(names=listed))
    for name, source_file, cause in db.execute("select * from not_understood order by all").fetchall():
        if (work.site.inbox / name).exists():
            work.notice("info", "files", skipped_message(source_file, cause))
