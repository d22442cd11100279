"""Scoring the ranking of an earlier date against the failures that followed."""

from datetime import timedelta
from itertools import pairwise

import numpy as np

from reliability_core.scoring import brier_score, r_precision
from reliability_core.thresholds import FIRM_EVIDENCE
from wearout.sql import query
from wearout.tasks.foundations.figures import percent
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

BANDS = (0, 0.1, 0.3, 0.7, 1)


def score_ranking(before: Workspace, after: Workspace) -> list[str]:
    """Lines that compare the ranking at the cutoff with what followed."""
    ranking = before.db.sql("from risk_ranking where place_in_job = 1").to_arrow_table()
    if not ranking.num_rows:
        return ["Fault ranking: no detection was open at the cutoff, so there is nothing to score."]
    days = before.settings.site.horizon_days
    window = {"cutoff": before.as_of, "horizon_end": before.as_of + timedelta(days=days)}
    after.store("earlier_ranking", ranking)
    [(recorded_until, failures)] = after.db.execute(query("backtest/inspected_failures"), window).fetchall()
    if recorded_until < window["horizon_end"]:
        return [
            f"Fault ranking: the records end within {days:g} days of the cutoff. Choose an earlier one to score it."
        ]

    jobs = after.arrays(query("backtest/outcomes"), window)
    failed, repaired = jobs["failed"], jobs["repaired"]
    scored = ~repaired & ~np.isnan(jobs["failure_probability"])
    lines = [
        f"Fault ranking, over the {days:g} days after the cutoff",
        f"  Open jobs: {len(failed)}. Failed: {failed.sum()}. Repaired first, and so not scored: {repaired.sum()}. "
        f"With no probability: {(~repaired & ~scored).sum()}.",
        f"  Failures of inspected components that were not on the list: {max(failures - failed.sum(), 0)}.",
    ]
    if scored.any():
        lines += _comparison({name: values[scored] for name, values in jobs.items()})
    return lines


def _comparison(jobs: Columns) -> list[str]:
    failed, probability = jobs["failed"], jobs["failure_probability"]
    methods = {"failure_probability": probability, "TTFE alone": jobs["ttfe_probability"]}
    lines = [f"  {'':<22}{'Brier score':>12}   failures in as many top ranks"]
    for name, values in methods.items():
        if not np.isnan(values).any():
            lines.append(f"  {name:<22}{brier_score(values, failed):>12.3f}   {_percent(r_precision(values, failed))}")
    lines.append(f"  {'risk_rank (with costs)':<22}{'':>12}   {_percent(r_precision(-jobs['risk_rank'], failed))}")
    band = np.digitize(probability, BANDS[1:-1])
    for number, (low, high) in enumerate(pairwise(BANDS)):
        if (inside := band == number).any():
            lines.append(
                f"  Given {percent(low)} to {percent(high)}: {inside.sum()} listed, "
                f"{probability[inside].sum():.1f} expected to fail, {failed[inside].sum()} did."
            )
    if failed.sum() < FIRM_EVIDENCE:
        lines.append(
            f"  With fewer than {FIRM_EVIDENCE} failures these scores are mostly chance. Try other cutoffs too."
        )
    return lines


def _percent(share: float) -> str:
    return "none failed" if np.isnan(share) else percent(share)
