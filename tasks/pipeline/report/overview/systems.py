"""The card of systems at risk."""

from reliability_core.thresholds import SYSTEM_AT_RISK
from wearout.tasks.foundations.figures import amount, counted, percent, probability, uptime
from wearout.tasks.pipeline.report.listings.systems import SYSTEMS
from wearout.tasks.pipeline.report.overview.finding import MINOR_ITEMS, Finding, Item, address
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import first_sentence


def systems(results: Results) -> Finding | None:
    rows = results.rows(
        "select system_id, top_level, outage_probability, expected_downtime_hours, simulated_availability, "
        f"recorded_availability, doubt, reason from ({SYSTEMS.sql})"
    )
    if not rows:
        return None
    whole = [row for row in rows if row["top_level"] is not False]
    chances = [row["outage_probability"] for row in whole if _has_figures(row)]
    likely = sum(chance >= SYSTEM_AT_RISK for chance in chances)
    headline = f"{likely:,} of {counted(len(chances), 'system')}" if chances else "The chance of an outage is not known"
    at_risk = f"At risk is a {percent(SYSTEM_AT_RISK)} chance or more of an outage within {results.mission}"
    note = f"{at_risk}, if open faults are left." if chances else ""
    if unassessed := sum(not _has_figures(row) for row in rows):
        note += f" Not assessed: {counted(unassessed, 'system')}."
    items = [_system(row) for row in whole[:MINOR_ITEMS]]
    return Finding("Systems at risk", headline, items, note.strip(), "warn" if likely or unassessed else "good")


def _has_figures(row: Row) -> bool:
    return row["outage_probability"] is not None and not row["doubt"]


def _system(row: Row) -> Item:
    link = address("systems", row["system_id"])
    if not _has_figures(row):
        return Item(row["system_id"], "", row["doubt"] or first_sentence(row["reason"]), link)
    detail = (
        f"{amount(row['expected_downtime_hours'], 'hours')} down; {uptime(row['simulated_availability'])} available"
    )
    if row["recorded_availability"] is not None:
        detail += f", against {uptime(row['recorded_availability'])} on record"
    return Item(row["system_id"], f"{probability(row['outage_probability'])} chance", detail, link)
