"""Each group's baseline and its posterior. The choices are those of `choice`, made here in batches."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, Mapper, TextArray, numbered
from reliability_core.life_model.baseline import choice
from reliability_core.life_model.baseline.pooling import GRID, from_like_groups, pool_shapes, shape_likelihood
from reliability_core.life_model.baseline.posterior import Posterior
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.life_model.baseline.unknown_age import UnknownAgeLives
from reliability_core.life_model.baseline.weibull import POINTS, locates_scale
from reliability_core.life_model.distributions import LifeModels
from reliability_core.lives import Lives
from reliability_core.segments import Segments
from reliability_core.thresholds import FIRM_EVIDENCE, LIKELY_WEAR, STRONG_EVIDENCE

# A batch holds about this many lives, with a group's own overhead counted as lives.
BATCH_LIVES, GROUP_OVERHEAD = 100_000, 400


@dataclass(frozen=True)
class GroupFacts:
    """What is known of each group besides its lives."""

    sources: choice.PriorSources
    typical_shape: FloatArray
    family: IntArray
    """The same number for groups that inform each other's shape."""
    maximum_likelihood: LifeModels
    """The textbook fit to its lives, whose choice of distribution the baseline follows."""
    weibull: LifeModels
    """The textbook fit of a Weibull."""
    minimal_repair: BoolArray
    may_have_effects: BoolArray
    may_have_multipliers: BoolArray
    operating_time: FloatArray
    recorded_failures: FloatArray
    unplaced_failures: FloatArray

    @property
    def is_fixed(self) -> BoolArray:
        return ~np.isnan(self.sources.known_scale)

    def at_a_constant_rate(self, groups: BoolArray) -> "GroupFacts":
        distribution = np.where(groups, "exponential", self.sources.distribution).astype(object)
        sources = replace(
            self.sources, distribution=distribution, known_shape=np.where(groups, 1.0, self.sources.known_shape)
        )
        fitted = LifeModels.of("exponential", 1.0, self.weibull.scale).where(groups, self.maximum_likelihood)
        return replace(self, sources=sources, maximum_likelihood=fitted)


@dataclass(frozen=True)
class Baseline:
    centre: LifeModels
    """The one distribution that stands for each posterior."""
    posteriors: list[tuple[IntArray, Posterior]]
    """Group numbers and their posterior. A batch has one distribution, and a group may be in none."""
    evidence: TextArray
    failures: FloatArray
    """The group's own, of known age and beyond any window."""
    unaged_failures: FloatArray
    """Those of unknown age that the posterior uses too."""
    like_groups: FloatArray
    like_failures: FloatArray
    """In the other groups that inform its shape."""

    def at_ratio(self, ratio: FloatArray) -> "Baseline":
        """With each group's hazard multiplied."""
        posteriors = [(rows, each.at_ratio(ratio[rows])) for rows, each in self.posteriors]
        return replace(self, centre=self.centre.at_ratio(ratio), posteriors=posteriors)


def fit_baseline(
    lives: Lives, unaged: UnknownAgeLives, facts: GroupFacts, respanned: BoolArray, weighted: BoolArray, mapper: Mapper
) -> Baseline:
    """`lives` are not as recorded where effects have `respanned` them, or multipliers have `weighted` them."""
    sources, failures = facts.sources, lives.failures.round(6)
    pooled, like_groups, like_failures = _pool(lives, facts, mapper)
    prior = choice.choose_prior(pooled, sources, failures)
    shape_known = ~np.isnan(sources.known_shape)
    thin = (failures < FIRM_EVIDENCE) & ~shape_known & np.isnan(sources.test_shape)
    unaged = unaged.of_groups(thin & ~respanned & ~facts.minimal_repair)
    method = choice.choose_method(lives, unaged, sources, facts.maximum_likelihood, facts.weibull.shape)
    # The effects were found beside a Weibull, and would differ beside another family.
    method[respanned & (method == "laplace")] = "weibull"
    method[(method == "weibull") & ~respanned & ~facts.minimal_repair & choice.may_average(lives, sources)] = "averaged"
    is_weibull = np.isin(method, choice.WEIBULL_METHODS)

    # The groups of a batch share a method, a distribution and a size of grid.
    grid = np.digitize(failures, list(POINTS)) * np.isin(method, ("weibull", "averaged"))
    constant = np.where(sources.distribution == "exponential", "exponential", "weibull")
    family = np.where(is_weibull, constant, facts.maximum_likelihood.distribution)
    kinds = numbered(zip(method, family, grid, strict=True))
    batches = [rows for kind in np.unique(kinds[method != "none"]) for rows in _batches(lives, kinds == kind)]

    def job(rows: IntArray) -> tuple[object, ...]:
        start = next((life for _, life in facts.maximum_likelihood.lives(rows)), None)
        return method[rows[0]], lives.take(rows), unaged.take(rows), prior.take(rows), start, shape_known[rows]

    posteriors = list(zip(batches, mapper(choice.find_posterior, map(job, batches)), strict=True))
    evidence = choice.name_evidence(method, sources, failures, like_groups > 0)
    outweighed = (failures >= STRONG_EVIDENCE) | np.isin(evidence, ("fixed", "accelerated"))
    centre = _centre(posteriors, family, facts, outweighed & ~respanned & ~weighted)
    return Baseline(centre, posteriors, evidence, failures, unaged.failures * is_weibull, like_groups, like_failures)


def _centre(
    posteriors: list[tuple[IntArray, Posterior]], family: TextArray, facts: GroupFacts, is_textbook: BoolArray
) -> LifeModels:
    """The posterior's centre. Where the likelihood is the textbook's and outweighs the prior, that is its maximum."""
    shape, scale, threshold = np.full((3, family.size), np.nan)
    for rows, posterior in posteriors:
        shape[rows], scale[rows], threshold[rows] = vars(posterior.typical).values()
    centre = replace(LifeModels.of(family, shape, scale), threshold=threshold)
    # `auto` settles for a constant rate until wear is proven. The baseline does not wait for that.
    likely_wear = (facts.maximum_likelihood.distribution == "exponential") & (shape > LIKELY_WEAR)
    maximum = facts.weibull.where(likely_wear, facts.maximum_likelihood)
    return maximum.where(is_textbook & maximum.known, centre)


def _pool(lives: Lives, facts: GroupFacts, mapper: Mapper) -> tuple[Prior, FloatArray, FloatArray]:
    """The prior from like components or a typical shape, and the number of like groups and of their failures."""
    family, informative = facts.family, locates_scale(lives)
    like_groups = from_like_groups(family, informative.astype(np.float64))
    batches = _batches(lives, informative & np.isin(family, family[like_groups > 0]))
    likelihood = np.ones((lives.groups, GRID.size))
    for rows, batch in zip(batches, mapper(shape_likelihood, ((lives.take(b),) for b in batches)), strict=True):
        likelihood[rows] = batch
    prior = pool_shapes(Prior.around(facts.typical_shape), likelihood, family, like_groups > 0)
    return prior, like_groups, from_like_groups(family, informative * lives.failures)


def _batches(lives: Lives, chosen: BoolArray) -> list[IntArray]:
    rows = np.flatnonzero(chosen)
    return [rows[batch] for batch in Segments(lives.segments.sizes[rows] + GROUP_OVERHEAD).batches(BATCH_LIVES)]
