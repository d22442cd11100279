"""`pm_schedule` and `forecast`: what the advice means for the parts now in service."""

from datetime import date
from typing import Any

import numpy as np
import pyarrow as pa

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.forecast import Fleet, forecast, spares_needed
from reliability_core.life_models import LifeModels
from reliability_core.segments import Segments
from wearout.sql import query
from wearout.tasks.pipeline.analyse.decisions.groups import Groups, in_batches
from wearout.tasks.pipeline.analyse.decisions.posteriors import Posteriors
from wearout.tasks.pipeline.analyse.workspace import Workspace

MONTHS = 12
BATCH_PARTS, GROUP_OVERHEAD = 20_000, 40
# For the spread of demand, an assumed or tested life counts as this many failures.
PRIOR_FAILURES = 3

Parts = dict[str, np.ndarray[Any, Any]]


@quiet
def store_outlook(
    work: Workspace,
    groups: Groups,
    posteriors: Posteriors,
    models: LifeModels,
    interval: FloatArray,
    at_odds: BoolArray,
) -> None:
    """The schedule follows the held interval. The forecast follows the recommended one, so it needs no earlier run."""
    # Where the model is at odds with the records and sets no interval, the MTBF is the safer guide to a count.
    by_mtbf = at_odds & np.isnan(interval)
    models = LifeModels.of("exponential", 1.0, np.where(by_mtbf, groups.mtbf, np.nan)).where(by_mtbf, models)
    work.store(
        "forecast_models",
        vars(models) | {"group_id": np.arange(len(groups)), "by_mtbf": by_mtbf, "at_odds": at_odds},
        distribution="VARCHAR",
    )
    work.db.execute(query("decisions/in_service"))
    parts = work.arrays(
        "select life_id, group_id, age, cycle_age, age_known, usage_per_hour from parts_in_service order by 2, 1"
    )
    _store_schedule(work, models, parts)
    _store_forecast(work, groups, posteriors, models, interval, parts, by_mtbf)


def _store_schedule(work: Workspace, models: LifeModels, parts: Parts) -> None:
    later = parts["age"] + parts["usage_per_hour"] * 24 * work.settings.site.horizon_days
    chance = np.full(later.size, np.nan)
    for rows, life in models.lives(parts["group_id"]):
        chance[rows] = life.failure_probability(later[rows], given_age=parts["age"][rows])
    chances = pa.table({"life_id": parts["life_id"], "failure_probability": pa.array(chance, from_pandas=True)})
    work.db.register("part_chances", chances)
    schedule = work.db.sql(query("decisions/schedule"), params={"as_of": work.as_of}).to_arrow_table()
    work.db.unregister("part_chances")
    work.store("pm_schedule", schedule)


def _store_forecast(
    work: Workspace,
    groups: Groups,
    posteriors: Posteriors,
    models: LifeModels,
    interval: FloatArray,
    parts: Parts,
    by_mtbf: BoolArray,
) -> None:
    today = work.site.local(work.as_of)
    firsts = [
        date(today.year + month // 12, month % 12 + 1, 1) for month in range(today.month - 1, today.month + MONTHS)
    ]
    ends = np.array([(work.site.start_of(day) - work.as_of).total_seconds() / 3600 for day in firsts[1:]])
    by_group = Segments.of(parts["group_id"], len(groups))
    totals = _totals(work, groups, models, interval, parts, by_group, ends)
    monthly = np.maximum(np.diff(totals, prepend=0.0), 0.0)

    known_from = np.maximum(
        posteriors.failures + PRIOR_FAILURES * np.isin(posteriors.evidence, ("assumed", "accelerated")), 1
    )
    known_from = np.select(
        [posteriors.evidence == "fixed", posteriors.evidence == "none"], [np.inf, groups.observed_failures], known_from
    )
    spread = known_from[:, None], groups.numbers(lambda settings: settings.spares_service_level)[:, None]
    planned_cost = np.where(np.isnan(interval), 0.0, groups.planned_cost)
    values = {
        "expected_failures": monthly[0],
        "expected_replacements": monthly[1],
        "spares_needed": spares_needed(monthly[0], monthly[1], *spread),
        "cumulative_spares_needed": np.maximum.accumulate(spares_needed(totals[0], totals[1], *spread), axis=1),
        "expected_cost": monthly[0] * groups.failure_cost[:, None] + monthly[1] * planned_cost[:, None],
    }
    unknown_ages = by_group.sum(~parts["age_known"])
    overstated = groups.many_unplaced & ~np.isin(posteriors.evidence, ("fixed", "none"))
    facts = models.known, ~np.isnan(interval), values["expected_cost"][:, 0], groups.booked_only, unknown_ages
    reasons = np.array(list(map(_reason, *facts, by_mtbf, overstated)), dtype=object)
    listed = np.flatnonzero(by_group.sizes)
    group = listed.repeat(MONTHS)
    work.store(
        "forecast",
        {
            "month": np.tile(np.array(firsts[:-1], dtype="datetime64[D]"), listed.size),
            "asset_class": groups.asset_class[group],
            "component": groups.component[group],
            "days": np.tile(np.diff(ends, prepend=0.0) / 24, listed.size),
            "reason": reasons[group],
        }
        | {name: column[listed].ravel() for name, column in values.items()},
    )


def _totals(
    work: Workspace,
    groups: Groups,
    models: LifeModels,
    interval: FloatArray,
    parts: Parts,
    by_group: Segments,
    ends: FloatArray,
) -> FloatArray:
    """Expected failures, and expected replacements, of each group by the end of each month."""
    usage = parts["usage_per_hour"]
    usage = np.nan_to_num(np.where(np.isnan(usage), groups.usage_per_hour[parts["group_id"]], usage))
    # Without an interval there are no fixed dates, and each part's own age counts.
    practices = np.where((groups.practice == "block") & np.isnan(interval), "age", groups.practice)
    age = np.where(practices[parts["group_id"]] == "block", parts["cycle_age"], parts["age"])
    batches, jobs = [], []
    for practice in sorted(set(practices)):
        chosen = np.flatnonzero((practices == practice) & (by_group.sizes > 0))
        for places, life in models.lives(chosen):
            sizes = by_group.sizes[chosen[places]] + GROUP_OVERHEAD
            for batch in in_batches(np.arange(places.size), sizes, BATCH_PARTS):
                rows = chosen[places[batch]]
                own = by_group.rows(rows)
                fleet = Fleet(Segments(by_group.sizes[rows]).group, age[own], usage[own], np.ones(own.size))
                batches.append(rows)
                jobs.append((life[batch], interval[rows], fleet, ends, practice))
    totals = np.full((2, len(groups), MONTHS), np.nan)
    for rows, result in zip(batches, work.map_batches(forecast, jobs), strict=True):
        totals[:, rows] = result.failures, result.replacements
    return totals


def _reason(
    has_model: bool,
    replaced: bool,
    cost: float,
    booked_only: bool,
    unknown_ages: float,
    by_mtbf: bool,
    overstated: bool,
) -> str:
    if not has_model:
        return "There is no life model: see life_models."
    sentences = [f"From today's ages, if parts {'are replaced as recommended' if replaced else 'run to failure'}."]
    if by_mtbf:
        sentences = ["At the MTBF, since the lives of known age are at odds with the rest of the records."]
    elif unknown_ages:
        sentences.append(f"For {unknown_ages:,.0f} of them, the age used is a lower bound.")
    if overstated and not by_mtbf:
        sentences.append("Many failures name no position, so expect more than this.")
    if np.isnan(cost):
        sentences.append("Costs are unknown.")
    elif booked_only:
        sentences.append("The cost leaves out lost production.")
    return " ".join(sentences)
