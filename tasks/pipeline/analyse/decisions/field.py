"""What sets each group's recorded lives apart from a plain life, and the lives of wear-out that are left."""

from dataclasses import dataclass, fields

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.distributions import Weibull
from reliability_core.life_model.baseline.prior import STARTING_SHAPE, Prior
from reliability_core.life_model.baseline.weibull import locates_scale, weibull_posterior
from reliability_core.life_model.repair_effects.effects import RepairedLives
from reliability_core.life_model.repair_effects.evidence import likeliest_wear
from reliability_core.life_model.repair_effects.search import RepairEffects, find_effects
from reliability_core.life_model.repair_effects.unnamed import Candidates, share_unnamed
from reliability_core.lives import Lives
from wearout.sql import query
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.fits import service_lives
from wearout.tasks.pipeline.analyse.workspace import Workspace


@dataclass(frozen=True)
class Field:
    fit: RepairEffects
    wear_lives: Lives
    adjusted: BoolArray
    """Whether a group's `wear_lives` differ from its lives in service."""
    shared_failures: FloatArray
    """Those that name no part, and are put down to this one."""
    change_in_failures: FloatArray
    """The failures a year that a change of design has added; below zero for a better one."""
    other_work: Weibull
    """The age at which a part gets planned work that follows no interval; NaN where there is none."""
    planned_cost: FloatArray
    failure_cost: FloatArray
    """Like the one above, with the early failures that the work brings on."""


def study_field_lives(work: Workspace, groups: Groups) -> Field:
    """A life or a distribution that the settings give is left as it is."""
    free = groups.flags(lambda s: s.repair == "renews" and not s.fixed and s.distribution in ("auto", "weibull"))
    columns = work.arrays(query("decisions/field_lives"), {"groups": np.flatnonzero(free).tolist()})
    life_ids = columns.pop("life_id")
    lives, shared = RepairedLives(**columns, groups=len(groups)), np.zeros(len(groups))
    if groups.is_remainder.any():
        named = np.flatnonzero(lives.failures > 0).tolist()
        rows = work.arrays(query("decisions/unnamed_candidates"), {"groups": named})
        if rows["life"].size:
            order = np.argsort(life_ids)
            rows["life"] = np.where(rows["life"] < 0, -1, order[np.searchsorted(life_ids, rows["life"], sorter=order)])
            candidates = Candidates(age=rows.pop("age_then"), **rows)
            lives, chosen = share_unnamed(lives, candidates)
            shared += np.bincount(candidates.group[chosen], minlength=len(groups))
    fit = find_effects(lives, work.map_batches)
    adjusted = fit.effects.any | (shared > 0)
    return Field(
        fit,
        _replace_groups(service_lives(work), fit.effects.wear_lives(lives), adjusted),
        adjusted,
        shared,
        _change_in_failures(lives, fit) * groups.age_per_year,
        _other_work(work, groups),
        groups.planned_cost + np.nan_to_num(groups.failure_cost) * fit.failures_per_replacement,
        groups.failure_cost * fit.failures_per_wear_out,
    )


@quiet
def _other_work(work: Workspace, groups: Groups) -> Weibull:
    """Fitted as a life is. Where none of that work came at a known age, it comes at a constant rate."""
    chosen = groups.irregular & np.isnan(groups.current_interval) & (groups.practice == "age")
    mean_age = groups.operating_time / groups.planned_replacements
    shape, scale = np.ones(len(groups)), np.where(chosen & (mean_age > 0), mean_age, np.nan)
    rows = work.arrays(query("decisions/other_work"), {"groups": np.flatnonzero(chosen).tolist()})
    lives = Lives(**rows, age_lower=np.full(rows["age"].size, np.nan), groups=len(groups))
    if (aged := np.flatnonzero(locates_scale(lives))).size:
        typical = weibull_posterior(lives.take(aged), Prior.around(np.full(aged.size, STARTING_SHAPE))).typical
        shape[aged], scale[aged] = typical.shape, typical.scale
    return Weibull(np.where(np.isnan(scale), np.nan, shape), scale)


@quiet
def _change_in_failures(lives: RepairedLives, fit: RepairEffects) -> FloatArray:
    """The later parts' failure rate less the earlier ones', at the ages that the later ones have reached."""
    rates = np.full(lives.groups, np.nan)
    rows = np.flatnonzero(~np.isnan(fit.effects.changed_at))
    some, effects = lives.take(rows), fit.effects.take(rows)
    later = some.count * (some.started >= effects.changed_at[some.group])
    shape, scale = likeliest_wear(some, effects)
    for sign, life in ((1, Weibull(shape, scale)), (-1, Weibull(shape, scale / effects.life_ratio))):
        each = life[some.group]
        failures, lived = each.failure_probability(some.age), each.integrated_survival(some.age)
        rates[rows] = np.nan_to_num(rates[rows]) + sign * some.segments.sum(later * failures) / some.segments.sum(
            later * lived
        )
    return rates


def _replace_groups(lives: Lives, others: Lives, chosen: BoolArray) -> Lives:
    if not chosen.any():
        return lives
    kept, taken = lives.where(~chosen[lives.group]), others.where(chosen[others.group])
    columns = {part.name: np.append(getattr(kept, part.name), getattr(taken, part.name)) for part in fields(Lives)[:-1]}
    return Lives(**columns, groups=lives.groups).where(np.argsort(columns["group"], kind="stable"))
