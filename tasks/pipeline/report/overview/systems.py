"""The card of systems at risk."""

from wearout.tasks.foundations.figures import amount, counted, probability, uptime
from wearout.tasks.pipeline.report.listings.declaration import DOUBTED
from wearout.tasks.pipeline.report.listings.systems import SYSTEMS
from wearout.tasks.pipeline.report.overview.finding import MINOR_ITEMS, Finding, Item, address
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import first_sentence

# A system's figures are shown while parts in doubt cause no more than this share of its outages.
_MOST_DOUBTED_SHARE = 0.25


def systems(results: Results) -> Finding | None:
    rows = results.rows(
        "select system_id, top_level, outage_probability, expected_downtime_hours, simulated_availability, "
        f"recorded_availability, reason from ({SYSTEMS.sql})"
    )
    if not rows:
        return None
    doubted = _doubted(results)
    for row in (row for row in rows if row["system_id"] in doubted):
        row |= {"outage_probability": None, "reason": "Its outages rest on life models that are weak or fail a check."}
    whole = [row for row in rows if row["top_level"] is not False]
    chances = [row["outage_probability"] for row in whole if row["outage_probability"] is not None]
    mission = amount(results.site_settings["mission_hours"], "calendar hours", 5)
    likely = sum(chance >= 0.1 for chance in chances)
    headline = f"{likely:,} of {counted(len(chances), 'system')}" if chances else "The chance of an outage is not known"
    note = f"At risk is a 10% chance or more of an outage within {mission}, if open faults are left." if chances else ""
    if unassessed := sum(row["outage_probability"] is None for row in rows):
        note += f" Not assessed: {counted(unassessed, 'system')}."
    items = [_system(row) for row in whole[:MINOR_ITEMS]]
    return Finding("Systems at risk", headline, items, note.strip(), "warn" if likely or unassessed else "good")


def _doubted(results: Results) -> set[str]:
    shares = f"from system_components semi join ({DOUBTED}) using (asset_class, component)"
    rows = results.rows(f"select system_id {shares} group by all having sum(failure_share) > {_MOST_DOUBTED_SHARE}")
    return {row["system_id"] for row in rows}


def _system(row: Row) -> Item:
    link = address("systems", row["system_id"])
    if row["outage_probability"] is None:
        return Item(row["system_id"], "", first_sentence(row["reason"]), link)
    detail = (
        f"{amount(row['expected_downtime_hours'], 'hours')} down; {uptime(row['simulated_availability'])} available"
    )
    if row["recorded_availability"] is not None:
        detail += f", against {uptime(row['recorded_availability'])} on record"
    return Item(row["system_id"], f"{probability(row['outage_probability'])} chance", detail, link)
