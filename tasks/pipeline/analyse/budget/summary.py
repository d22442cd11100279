"""`budget`, which follows the year's plan, and `budget_summary`: its total, range and score."""

from collections.abc import Iterator

import numpy as np

from reliability_core.projection.spending import scored_variance, spending_range
from wearout.tasks.foundations.figures import amount, counted, percent
from wearout.tasks.foundations.tables.budget import BUDGET_SUMMARY, CATEGORIES
from wearout.tasks.pipeline.analyse.budget.lines import LEAST_DAYS
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Row, Workspace

_TOTALS = """
    select (select min(month) from budget_months) as first_month,
           sum(columns('_cost$|_change$')::DECIMAL(38, 6))::DOUBLE,
           count(distinct asset_class) as classes,
           count(distinct asset_class) filter (cash_cost is null) as uncosted_classes
    from budget"""


@stage(
    "budget",
    reads="budget_lines budget_months budget_basis budget_scores year_plan assets components",
    writes="budget budget_summary",
)
def draw_up_budget(work: Workspace) -> None:
    work.add("budget", "budget/budget", categories=list(CATEGORIES))
    (row,) = work.rows(f"from ({_TOTALS}), budget_basis")
    scores = work.arrays("from budget_scores order by first_day")
    booked = scores["booked_cash"]
    row |= {"years_scored": booked.size, "cash_lower": None, "cash_upper": None}
    for name in ("budget", "last_year"):
        row[f"{name}_error"] = np.abs(scores[f"{name}_cash"] - booked).sum() / booked.sum() if booked.size else None
    if (row["cash_cost"] or 0) > 0:
        relative = scored_variance(row["recorded_variance"] or 0.0, scores["budget_cash"], booked)
        variance = relative * row["recorded_cash"] ** 2 + row["model_variance"]
        row["cash_lower"], row["cash_upper"] = spending_range(row["cash_cost"], variance)
    row["reason"] = " ".join(_story(row, work.settings.site.currency))
    work.store("budget_summary", {column.name: [row[column.name]] for column in BUDGET_SUMMARY.columns})


def _story(row: Row, currency: str | None) -> Iterator[str]:
    if not row["classes"]:
        yield "No asset is in service, so there is no budget. If the records have stopped, set records_end."
        return
    if row["cash_cost"] is not None:
        yield from _cash_story(row, currency)
    elif 0 < (row["recorded_days"] or 0) < LEAST_DAYS:
        yield f"A budget needs at least {LEAST_DAYS} days of orders with their costs."
    else:
        yield (
            "No cost is booked or set, so there is no cash figure. Export the orders with their cost, or set "
            "planned_cost and failure_cost, which would cover replacements and failures."
        )
    if row["lost_production_cost"] is None:
        yield "Lost production needs the orders' downtime, and downtime_cost_per_hour."


def _cash_story(row: Row, currency: str | None) -> Iterator[str]:
    days, recorded, modelled = row["recorded_days"], row["recorded_cash"], row["model_cash"]
    if recorded:
        span = counted(row["years"], "year") if row["last_year_cash"] is not None else f"only {counted(days, 'day')}"
        yield f"It goes by {span} of booked work on the assets now in service."
        if abs(row["growth"] - 1) >= 0.01:
            yield f"Their trend {'adds' if row['growth'] > 1 else 'takes off'} {percent(abs(row['growth'] - 1))}."
        if (dearest := row["dearest"]) and dearest["cost"] > recorded / 2 and row["costed_jobs"] > 12:
            booked = f"{amount(dearest['cost'], currency)} on {dearest['asset_id']} about {dearest['day']}"
            yield f"Those records include {booked}: check that this is not mistyped."
    if modelled:
        yield (
            f"The life model gives {amount(modelled, currency)}, for parts at Wearout's intervals or with costs only "
            f"in the settings{', and no past year can score that part' if row['years_scored'] else ''}."
        )
    if not recorded:
        yield "Routine work is missing from it: export all the orders with their cost."
    elif row["jobs"] and row["costed_jobs"] < 0.8 * row["jobs"]:
        yield f"About {percent(1 - row['costed_jobs'] / row['jobs'])} of last year's jobs have no cost booked."
    if row["uncosted_classes"]:
        yield f"It leaves out {counted(row['uncosted_classes'], 'class')} with work but no cost."
    if row["years_scored"]:
        yield (
            f"Over {counted(row['years_scored'], 'past year')} this method missed by {percent(row['budget_error'])}, "
            f"and the same as last year by {percent(row['last_year_error'])}."
        )
    elif recorded:
        yield "Two years of costs would let it be scored."
