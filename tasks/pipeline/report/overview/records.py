"""The cards about the records themselves, and about what moved since the last run."""

from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.report.fixes import Fix, stale_days
from wearout.tasks.pipeline.report.listings.records import CHANGES
from wearout.tasks.pipeline.report.overview.finding import MAIN_ITEMS, MINOR_ITEMS, Finding, Item, Tone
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


def guesses(results: Results) -> list[Finding]:
    """A card where wearout.toml still holds columns or codes that nobody has confirmed."""
    questions = results.manifest.get("open_questions")
    if not questions:
        return []
    named = list(dict.fromkeys(question["setting"].removeprefix("sources.") for question in questions))
    headline = f"These figures rest on {counted(len(questions), 'guess')} that nobody has confirmed"
    note = f"In wearout.toml: {first_few(named, MAIN_ITEMS)}. To answer, run: wearout confirm SITE"
    return [Finding("Still a guess", headline, note=note, tone="warn", size="whole")]


def changes(results: Results) -> Finding:
    title = "Since the last run"
    total = results.value("select count(*) from changes")
    if not total and not results.manifest.get("previous_run_id"):
        return Finding(title, "This is the first run")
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
    guessed = bool(results.manifest.get("open_questions"))
    soundness = (
        f"with {counted(serious, 'gap')} to mend"
        if serious
        else "but read in part by guess"
        if guessed
        else "with no large gap found"
    )
    items = [Item("Newest record", day(newest), address="#data")] if newest else []
    items.append(Item("Rows set aside", f"{rows['set_aside']:,} of {rows['read']:,}", address="#data"))
    items += [Item("Fix first", detail=fix.problem, address="#data") for fix in fixes[:1]]
    gaps = tuple(first_sentence(message).removesuffix(".") for message in results.notices("records_gap"))
    items += [
        Item("Gap in the records", detail=fix.problem, address="#data") for fix in fixes[1:] if fix.problem in gaps
    ][:1]
    tone: Tone = "bad" if stale is not None else "warn" if serious or guessed else "good"
    return Finding("The data", f"{freshness}, {soundness}", items, tone=tone)
