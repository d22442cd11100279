"""A backtest, for the terminal and for programs."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from wearout.tasks.commands.backtest import Backtest
from wearout.tasks.commands.backtest.calibration import Calibration
from wearout.tasks.foundations.figures import percent
from wearout.tasks.foundations.text import excerpt
from wearout.tasks.pipeline.report.wording import aligned

SHOWN_GROUPS = 30


def totals(result: Backtest) -> dict[str, float]:
    groups = result.groups
    return {
        "actual": sum(group.actual for group in groups),
        "predicted": sum(group.predicted for group in groups),
        "constant_rate": sum(group.constant_rate for group in groups),
        "absolute_error": sum(abs(group.predicted - group.actual) for group in groups),
        "constant_rate_absolute_error": sum(abs(group.constant_rate - group.actual) for group in groups),
        "groups_within_range": sum(g.predicted_lower <= g.actual <= g.predicted_upper for g in groups),
    }


def as_record(result: Backtest) -> dict[str, Any]:
    return asdict(result) | {
        "cutoff": result.cutoff.isoformat(),
        "end": result.end.isoformat(),
        "totals": totals(result),
    }


def as_lines(result: Backtest) -> Iterator[str]:
    yield f"Fitted on the records up to {result.cutoff:%Y-%m-%d}, and scored from then to {result.end:%Y-%m-%d}."
    yield ""
    if result.groups:
        yield from _counts(result)
    else:
        yield "No component had both a life model at the cutoff and records after it."
    if result.unscored_failures:
        yield f"Not scored: {result.unscored_failures:,} failures of assets or components with no earlier history."
    yield from result.notes
    for section in (list(_calibration(result.calibration)), result.ranking):
        if section:
            yield from ["", *section]


def _counts(result: Backtest) -> Iterator[str]:
    groups, total = result.groups, totals(result)
    shown = sorted(groups, key=lambda group: -max(group.actual, group.predicted))[:SHOWN_GROUPS]
    rows = [_count_row(vars(group), f"{group.predicted_lower:,} to {group.predicted_upper:,}") for group in shown]
    before = sum(group.failures_before for group in groups)
    rows.append(_count_row({**total, "asset_class": "all", "component": "", "failures_before": before}, ""))
    yield "Failures after the cutoff"
    yield from _table(("class", "component", "before", "actual", "predicted", "90% range", "constant rate"), rows, 2)
    if len(groups) > len(shown):
        yield f"The {len(groups) - len(shown):,} smaller groups count in the last row; --json lists them."
    ours, baseline = (total[key] / len(groups) for key in ("absolute_error", "constant_rate_absolute_error"))
    yield f"Mean error for a group: {ours:,.1f} failures, against {baseline:,.1f} for the constant-rate baseline."
    yield f"The 90% range held the actual count in {total['groups_within_range']:,} of {len(groups):,} groups."


def _count_row(group: dict[str, Any], spread: str) -> tuple[str, ...]:
    names = (excerpt(group[key]) for key in ("asset_class", "component"))
    counts = (f"{group[key]:,}" for key in ("failures_before", "actual"))
    return (*names, *counts, f"{group['predicted']:,.1f}", spread, f"{group['constant_rate']:,.1f}")


def _calibration(calibration: Calibration) -> Iterator[str]:
    if calibration.brier_score is None:
        return
    yield f"Calibration: each part's chance of failing in {calibration.period_days:g} days, given its age"
    rows = [
        (
            f"{percent(band.chance_from)} to {percent(band.chance_to)}",
            f"{band.periods:,}",
            f"{band.actual:,}",
            f"{band.predicted:,.1f}",
            f"{band.constant_rate:,.1f}",
        )
        for band in calibration.bands
    ]
    yield from _table(("chance", "periods", "actual", "predicted", "constant rate"), rows, 1)
    yield (
        f"Brier score, lower is better: {calibration.brier_score:.4f},"
        f" against {calibration.constant_rate_brier_score:.4f} for the constant-rate baseline."
    )


def _table(heading: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int) -> list[str]:
    right = [column >= text_columns for column in range(len(heading))]
    return [f"  {line}" for line in aligned([heading, *rows], right)]
