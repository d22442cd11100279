"""`before_after`: each approved change, judged by the failures that followed it."""

from typing import Any

import numpy as np

from reliability_core.trends.rate_ratios import poisson_rate_ratio
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

YEARS_BEFORE = 3
"""Long enough to outweigh the bad spell that often prompts a change, and short enough to be the same plant."""
LEAST_DAYS = 90
"""A shorter period says little: the backlog of the old practice is still being worked off."""
LEAST_EXPECTED = 5
"""With fewer failures to expect, even none at all is hardly a clear fall, so "no change" would mislead."""


@stage("before_after", reads="decision_log booked_jobs recorded_spans", writes="before_after")
def compare_before_and_after(work: Workspace) -> None:
    """Rates are for each year of an asset's service on record."""
    work.make("spend/approved_changes")
    if not work.has_rows("approved_changes"):
        return
    work.make("spend/change_periods", years_before=YEARS_BEFORE, least_days=LEAST_DAYS)
    table = work.db.sql("from change_periods").to_arrow_table()
    rows = [_judged(row) for row in table.to_pylist()]
    work.store("before_after", {name: [row[name] for row in rows] for name in rows[0]})


def _judged(row: dict[str, Any]) -> dict[str, Any]:
    expected = ratio = lower = upper = np.nan
    if row["failure_rate_before"] is not None:
        expected = row["failure_rate_before"] * row["asset_years_after"]
    if row["days_before"] < LEAST_DAYS:
        verdict, reason = "no_records_before", f"Under {LEAST_DAYS} days are on record before the approval."
    elif row["days_after"] < LEAST_DAYS:
        verdict = "too_early"
        reason = f"Too early to tell: {int(row['days_after'])} of the {LEAST_DAYS} days needed are on record."
    else:
        counts = ("failures_before", "asset_years_before", "failures_after", "asset_years_after")
        before, years_before, after, years_after = (np.array(float(row[name])) for name in counts)
        compared = poisson_rate_ratio(before, years_before, after, years_after)
        ratio, lower, upper = float(compared.ratio), float(compared.lower), float(compared.upper)
        verdict, finding = _verdict(lower, upper, expected)
        reason = f"Failures since: {row['failures_after']:,}, against {expected:,.1f} at the rate before. {finding}"
        if row["approved_interval"] and not row["planned_jobs_after"]:
            reason += " No planned job is on record since, so the interval may not have taken effect."
    return row | {
        "expected_failures_after": expected,
        "rate_ratio": ratio,
        "rate_ratio_lower": lower,
        "rate_ratio_upper": upper,
        "verdict": verdict,
        "reason": reason,
    }


def _verdict(lower: float, upper: float, expected: float) -> tuple[str, str]:
    if upper < 1:
        return "fewer_failures", "The fall is more than chance, though it may have other causes."
    if lower > 1:
        return "more_failures", "The rise is more than chance, though it may have other causes."
    if expected < LEAST_EXPECTED:
        return "too_early", "Too early to tell from so few."
    return "no_clear_change", "Chance could explain the difference."
