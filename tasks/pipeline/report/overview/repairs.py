"""The cards of open faults and, where there are none, of the parts with the most to lose."""

from wearout.tasks.foundations.figures import amount, counted, probability
from wearout.tasks.pipeline.report.listings.risks import FAULTS, PARTS
from wearout.tasks.pipeline.report.overview.finding import MAIN_ITEMS, MINOR_ITEMS, Finding, Item, address
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import day, part_name, sentences


def repairs(results: Results) -> Finding | None:
    jobs = results.rows(f"from ({FAULTS.sql}) where place_in_job = 1 order by risk_rank limit {MAIN_ITEMS}")
    if not jobs:
        return None
    (totals,) = results.rows(
        "select count(*) as jobs, count(*) filter (late) as late from risk_ranking where place_in_job = 1"
    )
    headline = counted(totals["jobs"], "open fault") + (f", {totals['late']:,} to start now" if totals["late"] else "")
    items = [_repair(results, job) for job in jobs]
    return Finding("Repair first", headline, items, _due(results), "bad" if totals["late"] else "warn")


def _repair(results: Results, job: Row) -> Item:
    chance, loss = job["failure_probability"], job["expected_loss"]
    details = [
        job["description"],
        "chance of failing not known" if chance is None else f"{probability(chance)} to fail within {results.horizon}",
        None if loss is None else f"expected loss {amount(loss, results.currency)}",
    ]
    return Item(
        part_name(job["asset_id"], job["component"], job["position"]),
        "now" if job["late"] else "no date" if job["repair_by"] is None else f"by {day(job['repair_by'])}",
        "; ".join(filter(None, details)),
        address("faults", job["asset_id"], job["component"], job["position"], job["parameter"]),
        "bad" if job["late"] else "plain",
    )


def _due(results: Results) -> str:
    """Approved and proposed replacements, side by side."""
    (due,) = results.rows(
        "select count(*) filter (approval = 'approved') as approved, count(*) as total "
        "from pm_schedule join pm_intervals using (asset_class, component) where overdue"
    )
    if not due["total"]:
        return ""
    return (
        f"{counted(due['total'], 'part is', 'parts are')} past the replacement age: "
        f"{due['approved']:,} by approved intervals, {due['total'] - due['approved']:,} by proposed ones."
    )


def parts_at_risk(results: Results) -> Finding | None:
    """Only named parts whose life model can be trusted."""
    if results.has("risk_ranking"):
        return None
    inspected = results.value("select count(*) from source_files where kind = 'inspections'")
    state = "The readings show no open fault." if inspected else "With no readings, growing faults are not assessed."
    note = f"{_due(results)} {state}".strip()
    named = "component <> 'unspecified'"
    parts = results.rows(f"{PARTS.where(f'{named} and not doubtful')} limit {MINOR_ITEMS}")
    ((doubtful, uncosted),) = results.db.execute(
        "select count(*) filter (doubtful), count(*) filter (not doubtful and expected_loss is null) "
        f"from ({PARTS.unsorted_sql}) where {named}"
    ).fetchall()
    if doubtful:
        note = f"Left out, as their life model is weak or fails a check: {counted(doubtful, 'part')}. {note}"
    if not parts:
        return Finding("Parts at risk", "No part can be ranked with confidence", note=note)
    by_loss = parts[0]["expected_loss"] is not None
    headline = f"The {'largest expected losses' if by_loss else 'likeliest to fail'} within {results.horizon}"
    if by_loss and uncosted:
        note = f"{counted(uncosted, 'part has', 'parts have')} no cost of failure, and cannot rank here. {note}"
    return Finding("Parts at risk", headline, [_part(results, part) for part in parts], note)


def _part(results: Results, part: Row) -> Item:
    chance = f"{probability(part['failure_probability'])} to fail"
    costed = part["expected_loss"] is not None
    details = [
        f"{chance}." if costed else None,
        part["age"] is not None
        and f"Age: {'' if part['age_known'] else 'at least '}{amount(part['age'], part['age_unit'])}.",
        "Past its replacement age." if part["overdue"] else None,
    ]
    return Item(
        part_name(part["asset_id"], part["component"], part["position"]),
        amount(part["expected_loss"], results.currency) if costed else chance,
        sentences(*details),
        address("groups", part["asset_class"], part["component"]),
    )
