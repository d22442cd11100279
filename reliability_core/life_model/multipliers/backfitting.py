"""Fitting hazard = age curve x level of the period x attribute effects x the asset's frailty x the slot's frailty."""

from dataclasses import dataclass, fields

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.life_model.multipliers.attributes import Regression
from reliability_core.life_model.multipliers.drift import find_drift
from reliability_core.life_model.multipliers.frailty import fit_ratio_prior
from reliability_core.life_model.multipliers.records import Spells
from reliability_core.life_model.multipliers.totals import Totals

ROUNDS = 6
"""Of updating each factor in turn. The first shows whether any has evidence."""
FIRST_SHAPE_STEPS = 3
LOG_SHAPE_SD = 0.6
"""The prior on a Weibull shape is lognormal about 1, which is a constant rate."""
SHAPE_LIMITS = (0.3, 10.0)
LIKE_RATE_FAILURES = 3.0
"""The weight, in failures, of the belief that parts of known and of unknown age fail equally often."""
HALF_LIFE_PERIODS = 2.5
"""Under `fading`, a period counts half as much as the one this much later."""


@dataclass(frozen=True)
class Terms:
    """Which factors a model may use. Each is still 1 wherever the records give no evidence for it."""

    age: bool = False
    attributes: bool = False
    own_record: bool = False
    recent_level: bool = False
    fading: bool = False

    def __str__(self) -> str:
        used = [each.name.replace("_", " ") for each in fields(self) if getattr(self, each.name)]
        return " + ".join(used if self.age else ["constant rate", *used])


class Backfit:
    """The fit to the totals of some spells. Ages are in the unit of `Spells`.

    A part of known age has H(age) = ratio x level x rate x age^shape. One of unknown age has a constant hazard, with a
    rate of its own. `rate` has a column for each group, and those two as rows: of unknown age, then of known age.
    """

    @quiet
    def __init__(self, totals: Totals, terms: Terms, rounds: int = ROUNDS) -> None:
        slots, periods = totals.slots, totals.periods
        self.totals, self.slots, self.terms, self.periods = totals, slots, terms, periods
        count, groups = slots.group.size, slots.groups
        self.shape = np.nan_to_num(slots.held_shape, nan=1.0)
        self.rate = np.zeros((2, groups))
        self.drifts: BoolArray = np.zeros(groups, dtype=bool)
        self.level_by_period, self.level = np.ones((groups, periods)), np.ones(groups)
        self.regression = Regression(slots.terms if terms.attributes else [], slots.group)
        self.slot_frailty, self.asset_frailty = np.ones(count), np.ones(count)
        self._slot_variance, self._asset_variance = np.zeros(count), np.zeros(count)
        self.ratio = np.ones(count)
        """Each slot's multiple of its group's hazard."""
        self.information = np.zeros(count)
        self.failures = totals.failures.sum(axis=0)

        for _ in range(FIRST_SHAPE_STEPS - 1):
            self._update_shape()
        for number in range(rounds):
            self._update_shape()
            self._update_rates(alike=number == 0)
            expected = self._expected()
            if terms.recent_level:
                self._update_level(expected)
            self._update_ratios(expected * self.level_by_period[slots.group].T if self.drifts.any() else expected)
            if not self.differs.any():
                break
        self._update_rates(alike=terms == Terms())
        if self.drifts.any():
            self._update_level(self._expected())

    @property
    def differs(self) -> BoolArray:
        """For each group, whether anything beyond age has evidence."""
        return self.drifts | (self.slots.by_group(np.abs(self.ratio - 1)) > 0)

    @property
    def supported(self) -> Terms:
        """The terms that have evidence in any group."""
        attributes = bool(self.regression.log_ratio.any())
        own_record = bool((self.asset_frailty * self.slot_frailty != 1).any())
        return Terms(True, attributes, own_record, bool(self.drifts.any()), attributes or own_record)

    def hazard_between(self, spells: Spells, log_end: FloatArray) -> FloatArray:
        """The rise in cumulative hazard from the start of each spell to an age, at the latest level."""
        group = self.slots.group[spells.slot]
        shape = np.where(spells.age_known, self.shape[group], 1.0)
        rate = self.rate[spells.age_known.astype(np.int64), group] * self.level[group] * self.ratio[spells.slot]
        return rate * np.maximum(np.exp(shape * log_end) - np.exp(shape * spells.log_from), 0.0)

    def _update_shape(self) -> None:
        """One Newton step in ln(shape), on the likelihood with the rate profiled out: by period, where it drifts."""
        if not self.terms.age:
            return
        shape, moments_of = self.shape, self.totals.moments_by_period if self.drifts.any() else self.totals.moments
        moments, failures = (
            np.where(self.drifts, each, each.mean(axis=-2, keepdims=True))
            for each in (moments_of(shape, self.ratio), self.totals.group_failures[1])
        )
        mean, square = np.nan_to_num(moments[1:] / moments[0], posinf=0.0, neginf=0.0)
        score = shape * (self.totals.log_failure_age - (failures * (mean - 1 / shape)).sum(axis=0))
        information = (failures * np.maximum(shape**2 * (square - mean**2) + 1, 0.0)).sum(axis=0)
        step = (score - np.log(self.shape) / LOG_SHAPE_SD**2) / (information + 1 / LOG_SHAPE_SD**2)
        stepped = np.clip(self.shape * np.exp(np.clip(step, -0.8, 0.8)), *SHAPE_LIMITS)
        self.shape = np.where(np.isnan(self.slots.held_shape), stepped, self.shape)

    def _update_rates(self, *, alike: bool) -> None:
        """At first the parts of unknown age are held `alike` with the rest.

        Otherwise a bad actor, whose parts are the only ones of known age, would pass for an effect of that.
        """
        served, exposure = (
            (self.slots.by_group(table * self.ratio) * self.level_by_period.T).sum(axis=1)
            for table in (self.totals.served, self.totals.unit_hazard(self.shape))
        )
        failures = self.totals.group_failures.sum(axis=1)
        overall = np.nan_to_num(failures.sum(axis=0) / served.sum(axis=0), posinf=0.0)
        own = 1.0 if alike else (LIKE_RATE_FAILURES + failures) / (LIKE_RATE_FAILURES + overall * served)
        self.rate = overall * own * np.where(exposure > 0, served / exposure, 1.0)
        self.rate *= np.nan_to_num(failures.sum(axis=0) / (self.rate * exposure).sum(axis=0), posinf=0.0)

    def _expected(self) -> FloatArray:
        """The failures of each period and slot, before the level and the slot's ratio."""
        hazard, rate = self.totals.unit_hazard(self.shape), self.rate[:, self.slots.group]
        return hazard[0] * rate[0] + hazard[1] * rate[1]

    def _update_level(self, expected: FloatArray) -> None:
        """Each group's own drift. Those that show none are then taken together with the others of their class."""
        slots = self.slots
        failures, expected = self.totals.group_failures.sum(axis=0).T, slots.by_group(expected * self.ratio).T
        to_long_run = np.nan_to_num(failures.sum(axis=1) / expected.sum(axis=1), posinf=0.0)
        expected *= to_long_run[:, None]
        own = find_drift(failures, expected)
        steady = np.zeros((2, slots.asset_class.max() + 1, self.periods))
        for total, values in zip(steady, (failures, expected), strict=True):
            np.add.at(total, slots.asset_class[~own.found], values[~own.found])
        shared = find_drift(*steady)
        self.drifts = own.found | shared.found[slots.asset_class]
        self.level = np.where(own.found, own.latest, shared.latest[slots.asset_class])
        self.level_by_period = np.where(own.found[:, None], own.by_period, shared.by_period[slots.asset_class])
        self.rate *= to_long_run

    def _update_ratios(self, expected: FloatArray) -> None:
        """From the failures to expect in each period and slot, before its ratio."""
        baseline = expected.sum(axis=0)
        recent, recent_baseline = self.failures, baseline
        if self.terms.fading:
            memory = 0.5 ** (np.arange(self.periods)[::-1, None] / HALF_LIFE_PERIODS)
            recent, recent_baseline = (self.totals.failures * memory).sum(axis=0), (expected * memory).sum(axis=0)
        recent_expected = self._matched(recent, recent_baseline)
        # The failures of a frail slot or asset are not independent, so they say less about its attributes.
        on_asset = np.bincount(self.slots.asset, recent_expected)[self.slots.asset]
        weight = 1 / (1 + self._slot_variance * recent_expected + self._asset_variance * on_asset)
        self.regression.sweep(weight * recent, weight * recent_baseline)
        recent_expected = self._matched(recent, recent_baseline)
        self.information = weight * recent_expected
        if self.terms.own_record:
            self._update_frailties(self._matched(self.failures, baseline), recent, recent_expected)
        self.ratio = np.exp(self.regression.log_ratio) * self.asset_frailty * self.slot_frailty

    def _matched(self, failures: FloatArray, baseline: FloatArray) -> FloatArray:
        """Expected failures with the attributes' effects, adding up to each group's count."""
        expected = baseline * np.exp(self.regression.log_ratio)
        factor = self.slots.by_group(failures) / self.slots.by_group(expected)
        return expected * np.nan_to_num(factor, posinf=0.0)[self.slots.group]

    def _update_frailties(self, expected: FloatArray, recent: FloatArray, recent_expected: FloatArray) -> None:
        """Jewell's hierarchical credibility: slots within assets. The spread is learnt from the whole record."""
        slots = self.slots
        # Where no slot has failed twice, a frailty cannot be told from the shape of the age curve.
        repeats = (slots.by_group(self.failures > 1) > 0)[slots.group]
        counts = self.failures * repeats, expected * self.asset_frailty * repeats
        prior = fit_ratio_prior(*counts, slots.group, slots.groups, outliers=True)
        self._slot_variance = prior.total_variance[slots.group]

        classes = slots.class_of_asset
        has_several = (np.bincount(slots.asset, expected > 0) > 1)[slots.asset]

        def by_asset(failures: FloatArray, means: FloatArray) -> tuple[FloatArray, FloatArray]:
            weight = has_several / (1 + self._slot_variance * means * self.asset_frailty)
            totals = [np.bincount(slots.asset, weight * each).astype(np.float64) for each in (failures, means)]
            return totals[0], totals[1]

        if has_several.any():
            of_assets = fit_ratio_prior(*by_asset(self.failures, expected), classes, classes.max() + 1, outliers=True)
            self._asset_variance = of_assets.total_variance[classes][slots.asset] * has_several
            frailty = of_assets.posterior_mean(*by_asset(recent, recent_expected), classes)
            self.asset_frailty = frailty[slots.asset]
        self.slot_frailty = prior.posterior_mean(recent, recent_expected * self.asset_frailty, slots.group)
