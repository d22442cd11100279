"""The card of where the money went: by booked cost, or where there is none, by downtime or failures."""

from wearout.tasks.foundations.figures import amount, counted, percent
from wearout.tasks.pipeline.report.listings.spend import PARETO
from wearout.tasks.pipeline.report.overview.finding import MINOR_ITEMS, Finding, Item
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import group_name

_TITLES = {"cost": "Where the money went", "downtime_hours": "Where the downtime went", "failures": "What fails most"}
# A total that is mostly one job may be a slip of the keyboard.
_ONE_JOB_SHARE = 0.5


def spend(results: Results) -> Finding | None:
    (totals,) = results.rows(f"select {', '.join(f'sum({name}) as {name}' for name in _TITLES)} from component_pareto")
    measure = next((name for name in _TITLES if totals[name]), None)
    if measure is None:
        return None
    rows = results.rows(f"from ({PARETO.sql} limit {MINOR_ITEMS}) where {measure} > 0")
    (years,) = results.rows("select min(year) as first, max(year) as last from spend_by_year")
    period = f"in {years['first']}" if years["first"] == years["last"] else f"in {years['first']} to {years['last']}"
    headline = _figure(results, measure, totals[measure]) + (f" {period}" if years["first"] else "")
    items = [
        Item(
            group_name(row["asset_class"], row["component"]),
            _figure(results, measure, row[measure]),
            f"{percent(row[measure] / totals[measure])} of it" + _jobs(results, row, measure),
            "#spend",
        )
        for row in rows
    ]
    return Finding(_TITLES[measure], headline, items)


def _figure(results: Results, measure: str, value: float) -> str:
    if measure == "failures":
        return counted(value, "failure")
    return amount(value, results.currency if measure == "cost" else "hours")


def _jobs(results: Results, row: Row, measure: str) -> str:
    if measure == "failures":
        return ""
    text = f", in {counted(row['jobs'], 'job')}"
    if measure == "cost" and row["jobs"] > 1 and row["largest_cost"] > _ONE_JOB_SHARE * row["cost"]:
        text += f"; one cost {amount(row['largest_cost'], results.currency)}"
    return text
