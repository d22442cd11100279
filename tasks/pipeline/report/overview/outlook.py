"""The cards of which machines are getting worse, and which are likeliest to break down next."""

from datetime import timedelta

from wearout.tasks.foundations.figures import amount, counted
from wearout.tasks.pipeline.report.backtest import forecast_backtest
from wearout.tasks.pipeline.report.listings.risks import LIKELIEST
from wearout.tasks.pipeline.report.overview.finding import MAIN_ITEMS, Finding, Item, address
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import day, first_sentence


def getting_worse(results: Results) -> Finding | None:
    title = "Getting worse"
    if not results.has("breakdowns"):
        return None
    tested, in_service = (results.count(f"from {rows}") for rows in ("asset_trends", "assets where in_service"))
    if not tested:
        return Finding(
            title, "Not assessed", note="It needs machines in service with 60 days on record both lately and before."
        )
    rows = results.rows("from asset_trends where worsening order by extra_breakdowns desc, asset_id")
    (window,) = results.rows("select earlier_start, recent_start from asset_trends limit 1")
    note = (
        f"Breakdowns since {day(window['recent_start'])}, against {day(window['earlier_start'])} to "
        f"{day(window['recent_start'] - timedelta(microseconds=1))}."
    )
    if in_service > tested:
        note += f" Not assessed, with too short a record of use: {counted(in_service - tested, 'machine')}."
    if not rows:
        return Finding(title, f"No rise beyond chance shows in {counted(tested, 'machine')}", note=note)
    headline = f"{len(rows):,} of {counted(tested, 'machine')} rose beyond chance"
    return Finding(title, headline, [_rise(row) for row in rows[:MAIN_ITEMS]], note, "warn")


def _rise(row: Row) -> Item:
    earlier, recent = (round(row[f"{window}_hours"] / 24) for window in ("earlier", "recent"))
    return Item(
        row["asset_id"],
        f"{counted(row['recent_breakdowns'], 'breakdown')}, was {row['earlier_breakdowns']:,}",
        f"in {recent:,} days on record, against {earlier:,}" if abs(recent - earlier) > 3 else "",
        address("assets", row["asset_id"]),
    )


def likeliest(results: Results) -> Finding | None:
    """The forecast's figures are given only where it has foretold the site's own past."""
    if not results.has("breakdowns"):
        return None
    title = "Likeliest to break down next"
    rows = results.rows(f"{LIKELIEST} limit {MAIN_ITEMS}")
    if not rows:
        return Finding(title, "Not assessed", note="No machine is known to be in service at the end of the records.")
    passed, note = forecast_backtest(results)
    items = [
        Item(
            row["asset_id"],
            f"about {amount(row['expected_failures'], '', 2)}" if passed and not row["doubtful"] else "",
            first_sentence(row["drivers"]) + (" It has an open fault." if row["has_fault"] else ""),
            address("assets", row["asset_id"]),
        )
        for row in rows
    ]
    if idle := results.count("from assets where silent and not in_service"):
        note += f" Not assessed, as their records have stopped: {counted(idle, 'machine')}."
    if not passed and len(rows) == 1:
        return Finding(title, "Not assessed", note=note)
    if passed and any(row["doubtful"] for row in rows):
        note += " No figure is given where it rests on a weak life model."
    return Finding(
        title,
        f"Breakdowns to expect within {results.horizon}" if passed else "An order only, with no figures",
        items,
        note,
    )
