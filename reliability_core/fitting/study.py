"""Everything that the nightly job asks of each group's lives, for one batch of groups."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray, quiet
from reliability_core.distributions import OTHER_FAMILIES, Weibull, by_distribution
from reliability_core.fitting.bounds import Bounds, Profile
from reliability_core.fitting.candidates import Candidates, fit_candidates, list_candidates, refit_exactly
from reliability_core.fitting.choice import choose_distribution
from reliability_core.fitting.goodness import ChosenModels, fit_p_value, ks_distance
from reliability_core.fitting.kaplan_meier import kaplan_meier
from reliability_core.fitting.likelihood import Fit
from reliability_core.fitting.mixture import AGES_FOR_A_MIXTURE, looks_mixed
from reliability_core.fitting.plots import Band, Points, plot_points, weibull_band
from reliability_core.lives import Lives
from reliability_core.thresholds import STRONG_EVIDENCE


@dataclass(frozen=True, eq=False)
class FitSpec:
    """What the settings ask for each group."""

    distribution: TextArray
    """A distribution's name, or `auto`."""
    fixed_shape: FloatArray
    """NaN where it is to be fitted, like `fixed_scale`."""
    fixed_scale: FloatArray
    minimal_repair: BoolArray
    """The lives are then stretches of a power-law process, which only the Weibull and the exponential describe."""

    @classmethod
    def alike(cls, groups: int, distribution: str = "auto", fixed_shape: float = np.nan) -> "FitSpec":
        names, shapes = np.full(groups, distribution, dtype=object), np.full(groups, fixed_shape)
        return cls(names, shapes, np.full(groups, np.nan), np.zeros(groups, dtype=bool))

    def take(self, groups: IntArray) -> "FitSpec":
        return FitSpec(*(values[groups] for values in vars(self).values()))

    @property
    def granted(self) -> TextArray:
        """The distribution to use, where the spec pull against each other."""
        names, other = self.distribution.copy(), np.isin(self.distribution, OTHER_FAMILIES)
        names[~np.isnan(self.fixed_shape) & ~other & (names != "weibull3")] = "weibull"
        names[~np.isnan(self.fixed_scale) & ~other] = "weibull"
        names[self.minimal_repair & (other | (names == "weibull3"))] = "weibull"
        return names

    def known_shape(self, distribution: str) -> FloatArray:
        """`fixed` is of the distribution asked for, and of the Weibull under `auto`."""
        other = np.isin(self.distribution, OTHER_FAMILIES)
        applies = self.distribution == distribution if distribution in OTHER_FAMILIES else ~other
        return np.where(applies, self.fixed_shape, np.nan)


@dataclass(frozen=True, eq=False)
class TextbookFits:
    """One row for each group. The names are those of the `fits` table."""

    group: IntArray
    failures: FloatArray
    suspensions: FloatArray
    distribution: TextArray
    shape: FloatArray
    scale: FloatArray
    threshold: FloatArray
    mean_life: FloatArray
    b10_life: FloatArray
    b10_life_lower: FloatArray
    b10_life_upper: FloatArray
    weibull_shape: FloatArray
    weibull_shape_lower: FloatArray
    weibull_shape_upper: FloatArray
    weibull_scale: FloatArray
    weibull_scale_lower: FloatArray
    weibull_scale_upper: FloatArray
    weibull_b10_life: FloatArray
    weibull_b10_life_lower: FloatArray
    weibull_b10_life_upper: FloatArray
    ks_distance: FloatArray
    fit_p_value: FloatArray
    mixed_modes: FloatArray
    """1 or 0; NaN with too few failures to tell."""
    preferred: TextArray
    """What `auto` would choose."""
    given: BoolArray
    """Whether the settings fix the whole model."""
    one_instant: BoolArray
    """Whether every life could have failed at one same age, which leaves the shape no finite maximum."""


@dataclass(frozen=True, eq=False)
class Study:
    findings: TextbookFits
    candidates: Candidates
    points: Points
    band: Band


@quiet
def study_lives(lives: Lives, spec: FitSpec) -> Study:
    """Fit every candidate to each group, choose one, and say how sure and how good it is."""
    fits = fit_candidates(lives, spec.known_shape)
    steps, sample = kaplan_meier(lives), fits["weibull"].peak.sample
    preferred = choose_distribution(fits, ~spec.minimal_repair)
    names = np.where(spec.granted == "auto", preferred, spec.granted)
    fits = refit_exactly(fits, names)
    models = _chosen_models(fits, names, spec)

    given = ~np.isnan(spec.fixed_scale) & ~np.isnan(spec.known_shape("weibull"))
    weibull = Weibull(
        np.where(given, spec.fixed_shape, fits["weibull"].shape),
        np.where(given, spec.fixed_scale, fits["weibull"].scale),
    )
    estimated = replace(fits["weibull"].peak, level=np.where(given, np.nan, fits["weibull"].peak.level))
    profile = Profile(estimated)
    shape, scale, b10 = profile.shape(), profile.age(None), profile.age(0.1)

    mean_life, b10_life = np.full((2, lives.groups), np.nan)
    for rows, life in by_distribution(models.distribution, models.shape, models.scale, models.threshold):
        mean_life[rows], b10_life[rows] = life.mean(), life.quantile(0.1)
    chosen_b10 = _chosen_b10_bounds(fits, models, spec, b10)
    p_value = fit_p_value(models, sample.condensed, steps)
    findings = TextbookFits(
        group=np.arange(lives.groups),
        failures=lives.failures,
        suspensions=lives.suspensions,
        distribution=models.distribution,
        shape=models.shape,
        scale=models.scale,
        threshold=models.threshold,
        mean_life=mean_life,
        **_bounded("b10_life", b10_life, chosen_b10),
        **_bounded("weibull_shape", weibull.shape, shape),
        **_bounded("weibull_scale", weibull.scale, scale),
        **_bounded("weibull_b10_life", weibull.quantile(0.1), b10),
        ks_distance=ks_distance(models, lives, steps),
        fit_p_value=p_value,
        mixed_modes=_mixed_modes(fits, p_value, steps.segments.sizes, spec),
        preferred=preferred,
        given=models.parameters == 0,
        one_instant=sample.fits_one_instant(),
    )
    candidates = list_candidates(fits, lives, steps, np.where(models.parameters > 0, models.distribution, ""))
    return Study(findings, candidates, plot_points(lives, steps, weibull), weibull_band(weibull, profile, b10, scale))


def _bounded(name: str, value: FloatArray, bounds: Bounds) -> dict[str, FloatArray]:
    return {name: value, f"{name}_lower": bounds.lower, f"{name}_upper": bounds.upper}


def _chosen_models(fits: dict[str, Fit], names: TextArray, spec: FitSpec) -> ChosenModels:
    given = ~np.isnan(spec.fixed_scale) & ~(spec.minimal_repair & np.isin(spec.distribution, OTHER_FAMILIES))
    names[(names == "weibull3") & ~fits["weibull3"].found] = "weibull"
    columns = np.full((4, names.size), np.nan)
    for name, fit in fits.items():
        columns = np.where(names == name, [fit.shape, fit.scale, fit.threshold, fit.parameters], columns)
    columns = np.where(given, np.broadcast_arrays(spec.fixed_shape, spec.fixed_scale, 0.0, 0.0), columns)
    names[np.isnan(columns[1])] = None
    return ChosenModels(names, *columns)


def _chosen_b10_bounds(fits: dict[str, Fit], models: ChosenModels, spec: FitSpec, of_weibull: Bounds) -> Bounds:
    """A constant rate that `auto` chose is no certainty, so it keeps the Weibull's wider bounds."""
    by_default = (models.distribution == "exponential") & (spec.granted == "auto")
    as_weibull = (models.distribution == "weibull") | by_default
    lower, upper = np.where(as_weibull, [of_weibull.lower, of_weibull.upper], np.nan)
    for name in ("exponential", *OTHER_FAMILIES):
        if (groups := np.flatnonzero((models.distribution == name) & ~as_weibull & (models.parameters > 0))).size:
            bounds = Profile(fits[name].peak.take(groups)).age(0.1)
            lower[groups], upper[groups] = bounds.lower, bounds.upper
    return Bounds(lower, upper)


def _mixed_modes(fits: dict[str, Fit], p_value: FloatArray, distinct_ages: IntArray, spec: FitSpec) -> FloatArray:
    """A mixture is tried only where the chosen model's own fit is in some doubt."""
    weibull = fits["weibull"]
    peak = weibull.peak.condensed()
    enough = weibull.found & peak.shape_is_free & (peak.sample.all_failures >= STRONG_EVIDENCE)
    mixed = np.where(enough & (distinct_ages >= AGES_FOR_A_MIXTURE) & ~spec.minimal_repair, 0.0, np.nan)
    fits_well = p_value > np.where(peak.sample.all_failures < 100, 0.1, 0.02)
    if (doubtful := np.flatnonzero((mixed == 0) & ~fits_well)).size:
        best_single = np.fmax.reduce([fit.log_likelihood for fit in fits.values()])
        mixed[doubtful] = looks_mixed(peak.take(doubtful), best_single[doubtful])
    return mixed
