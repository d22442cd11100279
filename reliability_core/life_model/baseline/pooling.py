"""Letting like components inform each other's Weibull shape, as far as their own lives show them to be alike.

The log shapes of a family are normal around a family mean. Their spread is one of `SPREADS`, and the data say which:
the family's own, and a little those of the site's other families.
A few groups belong to no family in truth, whatever their name. Scales are never shared.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats, quiet
from reliability_core.life_model.baseline.grids import between, normalised, zoom
from reliability_core.life_model.baseline.likelihood import LOG_SHAPES, censoring_allowance, summarise
from reliability_core.life_model.baseline.prior import STARTING_SD, Prior
from reliability_core.lives import Lives
from reliability_core.segments import Segments

SPREADS = np.array([0.08, 0.2, 0.35, 0.55])
# The chance of each spread at a site where a name says much about a component, and at one where it says little.
SPREAD_WEIGHTS = np.array([[0.6, 0.32, 0.05, 0.03], [0.05, 0.1, 0.35, 0.5]])
SITE_WEIGHTS = np.array([0.65, 0.35])
# The share of groups that are unlike the others of their name.
STRANGERS = 0.05
GRID = np.linspace(*LOG_SHAPES, 161)


@dataclass(frozen=True)
class _Normal:
    mean: FloatArray
    sd: FloatArray

    def on_grid(self) -> FloatArray:
        return normalised(-(((GRID - self.mean[..., None]) / self.sd[..., None]) ** 2) / 2)


@quiet
def shape_likelihood(lives: Lives) -> FloatArray:
    """What each group's lives say of its log shape, whatever its scale, as weights on `GRID`."""

    def log_likelihood(groups: IntArray, log_shape: FloatArray) -> FloatArray:
        some = lives.take(groups)
        failures, log_exposure, constant = summarise(some, log_shape)
        used_up = 1 - censoring_allowance(some.failures, some.suspensions)
        return constant + special.gammaln(failures) - failures * log_exposure - used_up * log_shape

    grid, values = zoom(log_likelihood, np.full(lives.groups, GRID[0]), np.full(lives.groups, GRID[-1]), 17)
    finer = np.tile(np.linspace(0, 1, 2 * GRID.size - 1), (lives.groups, 1))
    weights = normalised(between(values, finer))
    steps = (between(grid, finer) - GRID[0]) / (GRID[1] - GRID[0])
    below = np.clip(steps, 0, GRID.size - 2).astype(np.int64)
    cells, size = (below + GRID.size * np.arange(lives.groups)[:, None]).ravel(), lives.groups * GRID.size
    upper_share = (weights * np.clip(steps - below, 0, 1)).ravel()
    shared = np.bincount(cells, weights.ravel() - upper_share, size) + np.bincount(cells + 1, upper_share, size)
    return floats(shared).reshape(lives.groups, GRID.size)


def from_like_groups(family: IntArray, values: FloatArray) -> FloatArray:
    """For each group, the sum of the values of the other groups in its family."""
    return np.bincount(family, values)[family] - values


def pool_shapes(typical: Prior, likelihood: FloatArray, family: IntArray, informed: BoolArray) -> Prior:
    """The `pooled_prior` of the groups that are `informed` by others, and the `typical` one of the rest.

    Groups may come in any order of `family`.
    """
    prior = typical.take(np.arange(family.size))
    members = np.flatnonzero(np.isin(family, family[informed]))
    if members.size:
        members = members[np.argsort(family[members], kind="stable")]
        numbers = np.unique(family[members], return_inverse=True)[1]
        pooled = pooled_prior(likelihood[members], numbers, typical.typical_shape()[members])
        for name, values in vars(pooled.take(informed[members])).items():
            getattr(prior, name)[members[informed[members]]] = values
    return prior


@quiet
def pooled_prior(likelihood: FloatArray, family: IntArray, shape: FloatArray) -> Prior:
    """Each group's prior, given the other groups of its family. Groups come in order of `family`, numbered from 0.

    `likelihood` is from `shape_likelihood`, or even for a group that has nothing to say. `shape` is the family's
    typical shape, for each group. A group whose family says nothing keeps the wide prior around that.
    """
    start = Prior.around(shape)
    families = Segments.of(family, int(family.max()) + 1)
    as_stranger = (likelihood * _Normal(np.log(shape), np.array(STARTING_SD)).on_grid()).sum(axis=1, keepdims=True)
    log_weights, family_evidence, means, sds = np.empty((4, family.size, SPREADS.size))
    for part, spread in enumerate(SPREADS):
        as_member = np.einsum("gu,mu->gm", likelihood, _Normal(GRID, spread).on_grid())
        own = np.log((1 - STRANGERS) * as_member + STRANGERS * as_stranger + 1e-300)
        others = np.add.reduceat(own, families.starts)[family] - own
        # The mean's own spread makes up the rest of the starting prior, so that a lone group gets just that.
        log_mean = others + np.log(_Normal(np.log(shape), np.sqrt(STARTING_SD**2 - spread**2)).on_grid())
        log_weights[:, part] = special.logsumexp(log_mean, axis=1)
        family_evidence[:, part] = special.logsumexp(log_mean + own, axis=1)
        mean = normalised(log_mean)
        means[:, part] = (mean * GRID).sum(axis=1)
        sds[:, part] = np.sqrt((mean * (GRID - means[:, part, None]) ** 2).sum(axis=1) + spread**2)
    by_site = special.logsumexp(family_evidence[families.starts, None, :] + np.log(SPREAD_WEIGHTS), axis=-1)
    site_weights = normalised(np.log(SITE_WEIGHTS) + by_site.sum(axis=0) - by_site[family])
    log_weights += np.log((site_weights[:, :, None] * SPREAD_WEIGHTS).sum(axis=1))
    return replace(
        start,
        shape_weights=np.column_stack([(1 - STRANGERS) * normalised(log_weights), np.full(family.size, STRANGERS)]),
        log_shape=np.column_stack([means, np.log(shape)]),
        log_shape_sd=np.column_stack([sds, np.full(family.size, STARTING_SD)]),
    )
