"""What the forecast comes to, how far it reaches and what it assumes."""

from datetime import timedelta
from math import fsum

from wearout.tasks.foundations.figures import amount, counted, number
from wearout.tasks.pipeline.report.listings.planning import MONTHS
from wearout.tasks.pipeline.report.overview.finding import Finding
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import day, sentences


def forecast_caption(results: Results) -> Finding | None:
    months = results.rows(MONTHS.sql)
    if not months:
        return None
    days, failures, replacements, cost = (
        fsum(month[name] or 0 for month in months)
        for name in ("days", "expected_failures", "expected_replacements", "expected_cost")
    )
    last_day = (months[-1]["month"] + timedelta(days=31)).replace(day=1) - timedelta(days=1)
    total = (
        f"{number(failures)} failures and {number(replacements)} planned replacements in {amount(round(days), 'days')}"
    )
    unpriced = max(month["groups_without_cost"] for month in months)
    unmodelled = results.count("select distinct asset_class, component from forecast where expected_failures is null")
    needs_approval = results.manifest["settings"].get("work_list", {}).get("require_approval")
    remarks = (
        "It follows the approved intervals, and elsewhere "
        + ("today's practice." if needs_approval else "advice that is trusted, or else today's practice."),
        results.has("risk_ranking")
        and f"An open fault is taken to be left for {results.horizon} at least, so it may count as a failure.",
        "The first month takes in all that is overdue. Routine work is not included.",
        cost and unpriced and f"The cost leaves out {counted(unpriced, 'component')} whose cost is not known.",
        unmodelled and f"Not forecast, for want of a life model: {counted(unmodelled, 'component')}.",
    )
    return Finding(
        f"Forecast to {day(last_day)}",
        total + (f", costing about {amount(cost, results.currency)}" if cost else ""),
        note=sentences(*remarks),
    )
