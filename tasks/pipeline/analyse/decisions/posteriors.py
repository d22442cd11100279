"""What to believe of each group's life. Thin data draw on `assumed`, a test, like components, or a typical shape."""

from dataclasses import dataclass, fields
from itertools import product

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.fitting.choice import STRONG_EVIDENCE
from reliability_core.lives import Lives
from reliability_core.posteriors.laplace import laplace_posterior
from reliability_core.posteriors.pooling import GRID, pooled_prior, shape_likelihood
from reliability_core.posteriors.posterior import Posterior
from reliability_core.posteriors.prior import STARTING_SD, Prior
from reliability_core.posteriors.unknown_age import FirstStretches, posterior_with_unknown_ages
from reliability_core.posteriors.weibull import POINTS, locates_scale, weibull_posterior
from reliability_core.segments import Segments
from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.pipeline.analyse.decisions.groups import Groups, in_batches
from wearout.tasks.pipeline.analyse.decisions.typical_shapes import typical_shape
from wearout.tasks.pipeline.analyse.fits import service_lives
from wearout.tasks.pipeline.analyse.workspace import Workspace

# Below this many failures, parts of unknown age add enough to be worth their slower and rougher likelihood.
UNKNOWN_AGES_BELOW = 10
# An assumed shape is taken as right to about 20%, and an assumed scale to about 35%.
ASSUMED_SHAPE_SD, ASSUMED_SCALE_SD = 0.2, 0.35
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
    like_groups: IntArray
    like_failures: FloatArray
    """In the other groups that inform its shape."""


def form_posteriors(work: Workspace, groups: Groups) -> Posteriors:
    lives = service_lives(work)
    prior = Prior.around(np.array([typical_shape(component).shape for component in groups.component]))
    evidence = np.full(len(groups), "typical", dtype=object)
    # From the weakest source to the strongest, each taking the place of those before.
    like_groups, like_failures = _pool(work, groups, lives, prior)
    evidence[like_groups > 0] = "pooled"
    tested = _add_tests(work, prior)
    evidence[tested] = "accelerated"
    evidence[_add_assumptions(groups, lives, prior)] = "assumed"
    known_shape = groups.numbers(lambda settings: 1.0 if settings.distribution == "exponential" else None)
    known_shape = np.where(
        np.isnan(known_shape), groups.numbers(lambda s: s.fixed.shape if s.fixed else None), known_shape
    )
    shape_known = ~np.isnan(known_shape)
    named_other = groups.flags(lambda settings: settings.distribution in ("lognormal", "gamma", "loglogistic"))
    _fix_shapes(prior, np.where(named_other, np.nan, known_shape))

    plain, plenty = groups.plain, lives.failures >= STRONG_EVIDENCE
    certain = groups.flags(lambda settings: settings.fixed and settings.fixed.scale) & plain.known
    other_shape = ~np.isin(plain.distribution, ("weibull", "exponential")) & plain.known & ~certain
    # Such a curve's safe start often comes of merging near orders. It is no ground to replace parts that do not wear.
    other_shape &= groups.flags(lambda settings: settings.distribution != "auto") | (groups.weibull_shape > 1) | tested
    by_test = other_shape & tested & ~plenty & (evidence != "assumed") & (plain.distribution != "weibull3")
    by_curvature = other_shape & ~by_test & (plenty | (named_other & locates_scale(lives) & (evidence != "assumed")))
    is_weibull = ~(certain | by_test | by_curvature)
    thin = (lives.failures < UNKNOWN_AGES_BELOW) & groups.flags(lambda settings: settings.repair == "renews")
    stretches = _first_stretches(work, is_weibull & ~shape_known & ~tested & thin)
    unaged = stretches.groups.sum(stretches.count * stretches.failed)
    is_weibull &= locates_scale(lives) | np.isfinite(prior.log_scale_sd) | (unaged > 0)
    with_stretches = is_weibull & (stretches.groups.sizes > 0)
    evidence[(plenty & ~tested) | by_curvature | (shape_known & np.isin(evidence, ("typical", "pooled")))] = "data"
    evidence[certain] = "fixed"
    evidence[~(certain | by_test | by_curvature | is_weibull)] = "none"

    batches = _weibull_posteriors(work, groups, lives, prior, is_weibull & ~with_stretches)
    stretched = _batches(groups, lives, with_stretches)
    tasks = [(lives.take(rows), stretches.take(rows), prior.take(rows)) for rows in stretched]
    batches += zip(stretched, work.map_batches(posterior_with_unknown_ages, tasks), strict=True)
    for rows in _batches(groups, lives, certain, by_distribution=True):
        batches += [(rows, Posterior.certain(life)) for _, life in plain.lives(rows)]
    for rows in _batches(groups, lives, by_test, by_distribution=True):
        widths = prior.log_shape_sd[rows, 0] * ~shape_known[rows], prior.log_scale_sd[rows], np.zeros(rows.size)
        batches += [(rows, Posterior.normal(life, *widths)) for _, life in plain.lives(rows)]
    curved = _batches(groups, lives, by_curvature, by_distribution=True)
    jobs = [(lives.take(rows), life, shape_known[rows]) for rows in curved for _, life in plain.lives(rows)]
    batches += zip(curved, work.map_batches(laplace_posterior, jobs), strict=True)
    return Posteriors(batches, is_weibull, evidence, lives.failures, unaged, like_groups, like_failures)


def _first_stretches(work: Workspace, chosen: BoolArray) -> FirstStretches:
    rows = work.arrays(query("decisions/first_stretches"), {"groups": np.flatnonzero(chosen).tolist()})
    return FirstStretches(Segments.of(rows.pop("group_id"), chosen.size), **rows)


def _weibull_posteriors(
    work: Workspace, groups: Groups, lives: Lives, prior: Prior, chosen: BoolArray
) -> list[tuple[IntArray, Posterior]]:
    reached = np.array(list(POINTS))[np.digitize(lives.failures, list(POINTS)) - 1]
    batches = [rows for fewest in POINTS for rows in _batches(groups, lives, chosen & (reached == fewest))]
    jobs = ((lives.take(rows), prior.take(rows), int(reached[rows[0]])) for rows in batches)
    return list(zip(batches, work.map_batches(weibull_posterior, jobs), strict=True))


def _batches(groups: Groups, lives: Lives, chosen: BoolArray, by_distribution: bool = False) -> list[IntArray]:
    kinds = groups.plain.distribution if by_distribution else np.zeros(len(groups))
    batches = []
    for practice, kind in product(sorted(set(groups.practice[chosen])), sorted(set(kinds[chosen]))):
        rows = np.flatnonzero(chosen & (groups.practice == practice) & (kinds == kind))
        batches += in_batches(rows, lives.segments.sizes[rows] + GROUP_OVERHEAD, BATCH_LIVES)
    return batches


def _pool(work: Workspace, groups: Groups, lives: Lives, prior: Prior) -> tuple[IntArray, FloatArray]:
    """Put what like components say into the prior. Gives the number of other groups heard, and of their failures."""
    families: dict[tuple[str, str], int] = {}
    family = np.zeros(len(groups), dtype=np.int64)
    for group, (component, settings) in enumerate(zip(groups.component, groups.settings, strict=True)):
        alone = name_key(component) == UNSPECIFIED or not settings.pool_shapes
        # The shape of a repaired part's failure process is another thing than that of a part's life.
        key = ("", str(group)) if alone else (name_key(component), settings.repair)
        family[group] = families.setdefault(key, len(families))
    speaks = locates_scale(lives)
    like_groups = np.bincount(family, speaks)[family].astype(np.int64) - speaks
    like_failures = np.bincount(family, speaks * lives.failures)[family] - speaks * lives.failures
    members = np.flatnonzero(np.isin(family, family[like_groups > 0]))
    if members.size:
        likelihood = np.ones((len(groups), GRID.size))
        speakers = members[speaks[members]]
        batches = in_batches(speakers, lives.segments.sizes[speakers] + GROUP_OVERHEAD, BATCH_LIVES)
        heard = work.map_batches(shape_likelihood, ((lives.take(rows),) for rows in batches))
        likelihood[speakers] = np.concatenate(heard)
        members = members[np.argsort(family[members], kind="stable")]
        numbers = np.unique(family[members], return_inverse=True)[1]
        pooled = pooled_prior(likelihood[members], numbers, prior.typical_shape()[members])
        informed = like_groups[members] > 0
        for part in fields(Prior):
            getattr(prior, part.name)[members[informed]] = getattr(pooled, part.name)[informed]
    return like_groups, like_failures


def _add_tests(work: Workspace, prior: Prior) -> BoolArray:
    """An accelerated test's life at the use stress is the prior for the lives in service."""
    tests = work.arrays("from tested_lives where isfinite(shape + scale + log_shape_sd + log_scale_sd)")
    rows, shape_sd, correlation = tests["group_id"], tests["log_shape_sd"], np.nan_to_num(tests["correlation"])
    prior.log_shape[rows], prior.log_shape_sd[rows] = np.log(tests["shape"])[:, None], shape_sd[:, None]
    prior.log_scale[rows] = np.log(tests["scale"])
    prior.log_scale_sd[rows] = tests["log_scale_sd"] * np.sqrt(np.maximum(1 - correlation**2, 1e-4))
    prior.scale_slope[rows] = correlation * tests["log_scale_sd"] / np.where(shape_sd > 0, shape_sd, np.inf)
    return np.isin(np.arange(prior.log_scale.size), rows)


def _add_assumptions(groups: Groups, lives: Lives, prior: Prior) -> BoolArray:
    """An assumption fades as failures come in, so that even a wild guess gives way to a dozen of them."""
    shape = groups.numbers(lambda settings: settings.assumed.shape if settings.assumed else None)
    scale = groups.numbers(lambda settings: settings.assumed.scale if settings.assumed else None)
    fade = np.sqrt(1 + lives.failures / 3)
    rows = ~np.isnan(shape)
    prior.log_shape[rows] = np.log(shape[rows, None])
    prior.log_shape_sd[rows] = np.minimum(ASSUMED_SHAPE_SD * fade[rows, None], STARTING_SD)
    prior.scale_slope[rows] = 0.0
    rows = ~np.isnan(scale)
    prior.log_scale[rows], prior.log_scale_sd[rows] = np.log(scale[rows]), ASSUMED_SCALE_SD * fade[rows]
    return ~np.isnan(shape)


def _fix_shapes(prior: Prior, shape: FloatArray) -> None:
    rows = ~np.isnan(shape)
    prior.log_shape[rows], prior.log_shape_sd[rows] = np.log(shape[rows, None]), 0.0
