"""Every order, hour and unit of money, from the files to the published totals."""

import math

from wearout.sql import query
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.ledger import AMOUNTS

MEASURES = ("orders", "cost", "downtime_hours")
REASONS = {
    "read": "All the rows of orders in every file loaded, as they were read.",
    "published": "In the totals of asset_kpis and of the tables of spend.",
    "duplicate": "The row repeats an earlier row of its sheet. source_files counts them by file.",
    "superseded": "Another export, or the same file saved again, has the same order, and that one counts.",
    "vanished": "A later export that is the whole list lacks the order.",
    "set_aside": "The row failed a check. quarantine gives each, with the fix.",
    "corrected": "What corrections in wearout.toml took off the figures in the files; negative where they added.",
    "cancelled": "The order was cancelled or rejected, or a correction excludes it.",
    "open": "Planned or routine work that is not finished. It is in backlog.",
    "after_records_end": "Reported or completed after records_end, or after the date of the run.",
    "outside_service": "Dated before its asset was installed, or after it was retired. Correct the order or register.",
    "overlapping": "Several rows of one job or breakdown book the same hours, which count once.",
}
TOLERANCE = {"rel_tol": 1e-10, "abs_tol": 0.005}
"""Room for the rounding of published figures, and no more."""


@stage(
    "reconciliation",
    reads="""order_accounts unbooked_orders booked_work breakdowns asset_kpis asset_months group_kpis group_months
        asset_pareto component_pareto spend_by_month spend_by_year events""",
    writes="reconciliation outlying_figures",
)
def reconcile(work: Workspace) -> None:
    """No outcome is a remainder: each is summed from its own rows, so that a row lost on the way fails the run."""
    work.add("outlying_figures", "facts/outlying_figures")
    outcomes = work.db.execute(query("facts/outcomes").format(amounts=AMOUNTS)).fetchall()
    tables = work.db.execute(query("facts/table_totals")).fetchall()
    for at, measure in enumerate(MEASURES, start=1):
        amounts = {"read": 0.0, "published": 0.0} | {row[0]: row[at] for row in outcomes if row[at]}
        accounted = math.fsum(amount for outcome, amount in amounts.items() if outcome != "read")
        _check(measure, "the files hold", amounts["read"], "what was published and left out comes to", accounted)
        for name, *totals in tables if measure != "orders" else ():
            _check(measure, "asset_kpis holds", amounts["published"], f"{name} holds", totals[at - 2])
        reasons = REASONS | {"published": REASONS["published"] + _outliers(work, measure)}
        rows = [(measure, outcome, amount, reasons[outcome]) for outcome, amount in amounts.items()]
        work.db.executemany("insert into reconciliation values (?, ?, ?, ?)", rows)


def _check(measure: str, one: str, expected: float, other: str, found: float) -> None:
    if not math.isclose(expected, found, **TOLERANCE):
        raise WearoutError(
            f"The totals of {measure} do not add up: {one} {expected:,.2f}, but {other} {found:,.2f}. Nothing was "
            "published. If warehouse.duckdb was edited, restore it from a backup. Otherwise this is a fault in "
            "Wearout: please report it."
        )


def _outliers(work: Workspace, measure: str) -> str:
    listed = "select count(*), fsum(amount) from outlying_figures where measure = ?"
    ((count, amount),) = work.db.execute(listed, [measure]).fetchall()
    if not count:
        return ""
    return f" Of it, {amount:,.0f} looks mistyped and is in no part's mean: outlying_figures gives each order."
