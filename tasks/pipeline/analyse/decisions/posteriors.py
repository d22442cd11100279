"""Each group's posterior. The choices are made here in batches."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.life_model.baseline import choice
from reliability_core.life_model.baseline.pooling import GRID, from_like_groups, pool_shapes, shape_likelihood
from reliability_core.life_model.baseline.posterior import Posterior
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.life_model.baseline.unknown_age import UNKNOWN_AGES_BELOW, UnknownAgeLives
from reliability_core.life_model.baseline.weibull import POINTS, locates_scale
from reliability_core.lives import Lives
from reliability_core.segments import Segments
from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.pipeline.analyse.decisions.field import Field
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.typical_shapes import typical_shape
from wearout.tasks.pipeline.analyse.workspace import Workspace

# A batch holds about this many lives, with a group's own overhead counted as lives.
BATCH_LIVES, GROUP_OVERHEAD = 100_000, 400


@dataclass(frozen=True)
class Posteriors:
    batches: list[tuple[IntArray, Posterior]]
    """Group numbers and their posterior. A batch has one distribution and one practice, and a group may be in none."""
    is_weibull: BoolArray
    evidence: TextArray
    failures: FloatArray
    """The group's own, in service and of known age."""
    unaged_failures: FloatArray
    """Those of unknown age that the posterior uses too."""
    like_groups: FloatArray
    like_failures: FloatArray
    """In the other groups that inform its shape."""


def form_posteriors(work: Workspace, groups: Groups, field: Field) -> Posteriors:
    """The posteriors of wear-out."""
    lives, known = field.wear_lives, _knowledge(work, groups)
    pooled, like_groups, like_failures = _pool(work, groups, lives)
    prior = choice.choose_prior(pooled, known, lives.failures)
    shape_known = ~np.isnan(known.known_shape)
    thin = (lives.failures < UNKNOWN_AGES_BELOW) & ~shape_known & np.isnan(known.test_shape) & ~field.adjusted
    stretches = _first_stretches(work, thin & groups.flags(lambda settings: settings.repair == "renews"))
    method = choice.choose_method(lives, stretches, known, groups.plain, groups.weibull_shape)
    # Another family fitted to the recorded lives says nothing of their wear-out alone.
    method[field.adjusted & (method == "laplace")] = "weibull"
    method[field.adjusted & (lives.failures == 0) & np.isnan(known.assumed_scale)] = "none"
    # The effects were found beside a Weibull, and would differ beside another family.
    plain_weibull = (method == "weibull") & (groups.practice == "age") & ~field.fit.effects.any
    method[plain_weibull & choice.may_average(lives, known)] = "averaged"
    is_weibull = np.isin(method, choice.WEIBULL_METHODS)

    # The groups of a batch share a method, a practice, a distribution and a size of grid.
    grid = np.digitize(lives.failures, list(POINTS)) * np.isin(method, ("weibull", "averaged"))
    family = np.where(is_weibull, "", groups.plain.distribution)
    imperfect, irregular = field.fit.effects.retained > 0, np.isfinite(field.other_work.scale)
    kinds = _numbered(zip(method, groups.practice, family, grid, imperfect, irregular, strict=True))
    batches = [rows for kind in np.unique(kinds[method != "none"]) for rows in _batches(lives, kinds == kind)]

    def job(rows: IntArray) -> tuple[object, ...]:
        plain = next((life for _, life in groups.plain.lives(rows)), None)
        return method[rows[0]], lives.take(rows), stretches.take(rows), prior.take(rows), plain, shape_known[rows]

    found = list(zip(batches, work.map_batches(choice.find_posterior, map(job, batches)), strict=True))
    evidence = choice.name_evidence(method, known, lives.failures, like_groups > 0)
    unaged = stretches.failures * is_weibull
    return Posteriors(found, is_weibull, evidence, lives.failures, unaged, like_groups, like_failures)


def _knowledge(work: Workspace, groups: Groups) -> choice.PriorSources:
    distribution = np.array([settings.distribution for settings in groups.settings], dtype=object)
    return choice.PriorSources(
        distribution,
        known_shape=np.where(distribution == "exponential", 1.0, groups.numbers(lambda s: s.fixed and s.fixed.shape)),
        known_scale=groups.numbers(lambda settings: settings.fixed and settings.fixed.scale),
        assumed_shape=groups.numbers(lambda settings: settings.assumed and settings.assumed.shape),
        assumed_scale=groups.numbers(lambda settings: settings.assumed and settings.assumed.scale),
        **work.arrays(query("decisions/tests")),
    )


def _first_stretches(work: Workspace, chosen: BoolArray) -> UnknownAgeLives:
    rows = work.arrays(query("decisions/first_stretches"), {"groups": np.flatnonzero(chosen).tolist()})
    return UnknownAgeLives(Segments.of(rows.pop("group_id"), chosen.size), **rows)


def _pool(work: Workspace, groups: Groups, lives: Lives) -> tuple[Prior, FloatArray, FloatArray]:
    """The prior from like components or a typical shape, and the number of like groups and of their failures."""
    names = map(name_key, groups.component)
    # The shape of a repaired part's failure process is another thing than that of a part's life.
    family = _numbered(
        (name, settings.repair) if name != UNSPECIFIED and settings.pool_shapes else group
        for group, (name, settings) in enumerate(zip(names, groups.settings, strict=True))
    )
    informative = locates_scale(lives)
    like_groups = from_like_groups(family, informative.astype(np.float64))
    batches = _batches(lives, informative & np.isin(family, family[like_groups > 0]))
    likelihood = np.ones((len(groups), GRID.size))
    jobs = ((lives.take(rows),) for rows in batches)
    for rows, batch in zip(batches, work.map_batches(shape_likelihood, jobs), strict=True):
        likelihood[rows] = batch
    typical = Prior.around(np.array([typical_shape(component).shape for component in groups.component]))
    prior = pool_shapes(typical, likelihood, family, like_groups > 0)
    return prior, like_groups, from_like_groups(family, informative * lives.failures)


def _numbered(keys: Iterable[Hashable]) -> IntArray:
    """The same number for equal keys, counting from 0 in order of first appearance."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)


def _batches(lives: Lives, chosen: BoolArray) -> list[IntArray]:
    rows = np.flatnonzero(chosen)
    return [rows[batch] for batch in Segments(lives.segments.sizes[rows] + GROUP_OVERHEAD).batches(BATCH_LIVES)]
