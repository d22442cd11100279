"""Rank regression: the straight line through a probability plot."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.distributions import DISTRIBUTIONS, LOCATION_SCALE, Lifetime, lifetime
from reliability_core.distributions._family import LocationScale
from reliability_core.fitting.kaplan_meier import KaplanMeier, kaplan_meier, median_rank
from reliability_core.lives import Lives
from reliability_core.segments import Segments


@dataclass(frozen=True, eq=False)
class RankFit:
    """For each group; NaN without failures at two ages, or without a life that was watched from new."""

    distribution: str
    shape: FloatArray
    scale: FloatArray
    r_squared: FloatArray

    @property
    def life(self) -> Lifetime:
        return lifetime(self.distribution, self.shape, self.scale)


@dataclass(frozen=True, eq=False)
class ProbabilityPlot:
    """A point for each failure, at its median rank."""

    age: FloatArray
    probability: FloatArray
    count: FloatArray
    segments: Segments
    blank: FloatArray
    """For each group: NaN where no line can be drawn, and otherwise 0."""

    @classmethod
    @quiet
    def of(cls, lives: Lives, steps: KaplanMeier) -> "ProbabilityPlot":
        """Tied failures take a rank each. Intervals stand at their upper ends, where the share failed is known."""
        spread, failures = steps.segments.spread, steps.failures
        grouped = spread(lives.segments.sum(~np.isnan(lives.age_lower)) > 0)
        # Evenly spaced points stand for a very large tie.
        most = spread(np.maximum(2000 // np.maximum(steps.segments.sizes, 1), 1))
        ties = Segments(np.where(grouped, failures > 1e-6, np.minimum(np.ceil(failures), most)).astype(np.int64))
        count = ties.spread(failures / ties.sizes)
        short_of_last = np.where(ties.spread(grouped), 0.0, ties.spread(failures) - (ties.position + 0.5) * count - 0.5)
        rank_step = (steps.rank - steps.segments.previous(steps.rank, 0.0)) / failures
        rank = ties.spread(steps.rank) - short_of_last * ties.spread(rank_step)
        segments = Segments(steps.segments.sum(ties.sizes).astype(np.int64))
        probability = median_rank(rank, segments.spread(lives.failures + lives.suspensions))
        drawable = (steps.segments.sum(ties.sizes > 0) > 1) & (lives.segments.min(lives.entry_age) == 0)
        return cls(ties.spread(steps.age), probability, count, segments, np.where(drawable, 0.0, np.nan))

    @quiet
    def lines(self, distribution: str) -> dict[str, RankFit]:
        """`rank_x` minimises the errors in age, and `rank_y` those in probability."""
        if distribution == "exponential":
            xx, xy, yy = self._products(self.age, -np.log1p(-self.probability))
            scales = {"rank_x": xy / yy, "rank_y": xx / xy}
            return {
                method: RankFit(distribution, 1 + self.blank, scale, xy / xx * xy / yy)
                for method, scale in scales.items()
            }
        paper, spread = DISTRIBUTIONS[distribution].family, self.segments.spread
        assert isinstance(paper, LocationScale)
        x, y = np.log(self.age), paper.standard_quantile(self.probability)
        total = self.segments.sum(self.count)
        mean_x, mean_y = self.segments.sum(self.count * x) / total, self.segments.sum(self.count * y) / total
        xx, xy, yy = self._products(x - spread(mean_x), y - spread(mean_y))
        fits = {}
        for method, slope in (("rank_x", yy / xy), ("rank_y", xy / xx)):
            shape, scale = paper.shape(np.log(slope)), np.exp(mean_x - mean_y / slope)
            blank = np.where(np.isfinite(np.log(shape * scale)), 0.0, np.nan)
            fits[method] = RankFit(distribution, shape + blank, scale + blank, xy / xx * xy / yy + blank)
        return fits

    def _products(self, x: FloatArray, y: FloatArray) -> list[FloatArray]:
        return [self.segments.sum(self.count * a * b) + self.blank for a, b in ((x, x), (x, y), (y, y))]


def fit_ranks(lives: Lives, distribution: str = "weibull", method: str = "rank_x") -> RankFit:
    """Rank regression on X or Y, with Johnson's ranks and Benard's plotting positions.

    Each failure stands at F = (rank - 0.3) / (n + 0.4). Least squares fits z(F) = slope x ln(age / scale), where z is
    the standard quantile of `distribution`: ln(-ln(1 - F)) for the Weibull, whose shape is the slope.
    `method` is `rank_x` to minimise the errors in log age, or `rank_y` for those in z.
    """
    if distribution not in LOCATION_SCALE:
        raise ValueError(f'"{distribution}" has no probability paper. Use one of {", ".join(LOCATION_SCALE)}.')
    if method not in ("rank_x", "rank_y"):
        raise ValueError(f'"{method}" is not a rank regression. Use "rank_x" or "rank_y".')
    return ProbabilityPlot.of(lives, kaplan_meier(lives)).lines(distribution)[method]
