"""Scoring the ranking of an earlier date against the failures that followed."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray
from wearout.sql import query
from wearout.tasks.pipeline.analyse.workspace import Workspace

BANDS = (0, 0.1, 0.3, 0.7, 1)
FEW_FAILURES = 10


@dataclass(frozen=True)
class Score:
    """How well probabilities foretold which faults failed."""

    brier: float
    """Mean squared error: 0 is perfect, and saying 50% of everything scores 0.25."""
    at_top: float
    """Of the n failures, the share among the n likeliest; NaN with no failure. Ties share their places."""


def score(probability: FloatArray, failed: BoolArray) -> Score:
    brier, failures = float(np.mean((probability - failed) ** 2)), int(failed.sum())
    if not failures:
        return Score(brier, np.nan)
    least = np.sort(probability)[-failures]
    above, tied = probability > least, probability == least
    return Score(brier, float(failed[above].sum() + (failures - above.sum()) * failed[tied].mean()) / failures)


def score_ranking(before: Workspace, after: Workspace) -> list[str]:
    """Lines that compare the ranking at the cutoff with what followed.

    `before` is fully analysed as of the cutoff. `after` has all the records, and has had at least its lives rebuilt.
    """
    ranking = before.db.sql("from risk_ranking where place_in_job = 1").to_arrow_table()
    if not ranking.num_rows:
        return ["Fault ranking: no detection was open at the cutoff, so there is nothing to score."]
    days = before.settings.site.horizon_days
    window = {"cutoff": before.as_of, "horizon_end": before.as_of + timedelta(days=days)}
    (recorded_until,) = after.db.execute(
        "select greatest(max(inspected_at), (select max(occurred_at) from events)) from named_inspections"
    ).fetchall()[0]
    if recorded_until < window["horizon_end"]:
        return [
            f"Fault ranking: the records end within {days:g} days of the cutoff. Choose an earlier one to score it."
        ]

    after.db.register("earlier_ranking", ranking)
    jobs = after.arrays(query("faults/outcomes"), window)
    after.db.unregister("earlier_ranking")
    failed, repaired = jobs["failed"], jobs["repaired"]
    scored = ~repaired & ~np.isnan(jobs["failure_probability"])
    (failures,) = after.db.execute(
        """select count(*) from events semi join watched
               on watched.asset_id = events.asset_id and (watched.component = events.component
                   or 'unspecified' in (watched.component, events.component))
           where work_type = 'failure' and occurred_at > $cutoff and occurred_at <= $horizon_end""",
        window,
    ).fetchall()[0]
    lines = [
        f"Fault ranking, over the {days:g} days after the cutoff",
        f"  Open jobs: {len(failed)}. Failed: {failed.sum()}. Repaired first, and so not scored: {repaired.sum()}. "
        f"With no probability: {(~repaired & ~scored).sum()}.",
        f"  Failures of inspected components that were not on the list: {max(failures - failed.sum(), 0)}.",
    ]
    if scored.any():
        lines += _comparison({name: values[scored] for name, values in jobs.items()})
    return lines


def _comparison(jobs: dict[str, np.ndarray]) -> list[str]:
    failed, probability = jobs["failed"], jobs["failure_probability"]
    methods = {"failure_probability": probability, "TTFE alone": jobs["ttfe_probability"]}
    lines = [f"  {'':<22}{'Brier score':>12}   failures in as many top ranks"]
    for name, values in methods.items():
        if not np.isnan(values).any():
            result = score(values, failed)
            lines.append(f"  {name:<22}{result.brier:>12.3f}   {_percent(result.at_top)}")
    lines.append(f"  {'risk_rank (with costs)':<22}{'':>12}   {_percent(score(-jobs['risk_rank'], failed).at_top)}")
    band = np.digitize(probability, BANDS[1:-1])
    for number, (low, high) in enumerate(pairwise(BANDS)):
        if (inside := band == number).any():
            lines.append(
                f"  Given {low:.0%} to {high:.0%}: {inside.sum()} listed, "
                f"{probability[inside].sum():.1f} expected to fail, {failed[inside].sum()} did."
            )
    if failed.sum() < FEW_FAILURES:
        lines.append(
            f"  With fewer than {FEW_FAILURES} failures these scores are mostly chance. Try other cutoffs too."
        )
    return lines


def _percent(share: float) -> str:
    return "none failed" if np.isnan(share) else f"{share:.0%}"
