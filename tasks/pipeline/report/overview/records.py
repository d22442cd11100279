"""The cards about the records themselves, and about what moved since the last run."""

from wearout.tasks.foundations.figures import counted
from wearout.tasks.pipeline.report.fixes import Fix, stale_days
from wearout.tasks.pipeline.report.listings.records import CHANGES
from wearout.tasks.pipeline.report.overview.finding import MINOR_ITEMS, Finding, Item, Tone
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import day, first_sentence


def no_failures(results: Results) -> list[Finding]:
    """A card where there are orders and none is a failure, which most often means a misread type code."""
    cards = []
    for message in results.notices("no_failures"):
        headline = first_sentence(message)
        advice = message.removeprefix(headline).strip()
        cards.append(Finding("Check this first", headline.removesuffix("."), note=advice, tone="bad", size="whole"))
    return cards


def changes(results: Results) -> Finding:
    title = "Since the last run"
    total = results.value("select count(*) from changes")
    if not total and not results.manifest.get("previous_run_id"):
        return Finding(
            title, "This is the first run", note="From the next run on, decisions that moved are listed here."
        )
    items = [
        Item(
            row["subject"],
            detail=f"{row['field'].replace('_', ' ')}: now {row['current'] or 'none'}, was {row['previous'] or 'none'}",
            address="#changes",
        )
        for row in results.rows(f"{CHANGES.sql} limit {MINOR_ITEMS}")
    ]
    return Finding(title, counted(total, "change") if total else "No decision moved", items)


def data(results: Results, fixes: list[Fix]) -> Finding:
    (rows,) = results.rows(
        "select coalesce(sum(rows_read), 0) as read, coalesce(sum(rows_set_aside), 0) as set_aside from source_files"
    )
    newest, as_of, stale = results.moment("newest_record_at"), results.moment("as_of"), stale_days(results)
    if newest is None:
        freshness = "Undated records"
    elif stale is not None:
        freshness = "Stale"
    elif results.site_settings["records_end"] or (as_of and newest.date() > as_of.date()):
        freshness = "Past records"
    else:
        freshness = "Fresh"
    serious = sum(fix.reach >= 0.05 for fix in fixes)
    soundness = f"with {counted(serious, 'gap')} to mend" if serious else "and sound"
    items = [Item("Newest record", day(newest), address="#data")] if newest else []
    items.append(Item("Rows set aside", f"{rows['set_aside']:,} of {rows['read']:,}", address="#data"))
    items += [
        Item("Gap in the records", detail=first_sentence(message), address="#data")
        for message in results.notices("records_gap")[:1]
    ]
    others = [fix for fix in fixes if not any(item.detail.startswith(fix.problem) for item in items)]
    items += [Item("Fix first", detail=fix.problem, address="#data") for fix in others[:1]]
    tone: Tone = "bad" if stale is not None else "warn" if serious else "good"
    return Finding("The data", f"{freshness}{',' if serious else ''} {soundness}", items, tone=tone)
