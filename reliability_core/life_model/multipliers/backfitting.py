"""Fitting hazard = age curve x level of the period x attribute effects x the asset's frailty x the slot's frailty."""

from dataclasses import dataclass, fields

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.life_model.multipliers.attributes import Regression
from reliability_core.life_model.multipliers.drift import find_drift
from reliability_core.life_model.multipliers.frailty import choose_prior
from reliability_core.life_model.multipliers.records import PERIODS, Slots, Spells

ROUNDS = 6
"""Of updating each factor in turn. The first shows whether any has evidence."""
FIRST_SHAPE_STEPS = 3
LOG_SHAPE_SD = 0.6
"""The prior on a Weibull shape is lognormal about 1, which is a constant rate."""
SHAPE_LIMITS = (0.3, 10.0)
YOUNGEST_FAILURE = np.log(1e-3)
"""A failure on the day of fitting counts as at this share of the mean life."""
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
    """The fit to the spells of the first `periods`. Ages are in the unit of `Spells`.

    A part of known age has H(age) = ratio x level x rate x age^shape. One of unknown age has a constant hazard, with a
    rate of its own. `rate` has a row for each group: of unknown age, then of known age.
    """

    @quiet
    def __init__(
        self, slots: Slots, spells: Spells, terms: Terms, periods: int = PERIODS, rounds: int = ROUNDS
    ) -> None:
        self.slots, self.terms, self.periods = slots, terms, periods
        count, groups = slots.group.size, slots.groups
        self.shape = np.nan_to_num(slots.held_shape, nan=1.0)
        self.rate = np.zeros((groups, 2))
        self.drifts: BoolArray = np.zeros(groups, dtype=bool)
        self.level_by_period, self.level = np.ones((groups, periods)), np.ones(groups)
        self.regression = Regression(slots.terms if terms.attributes else [], slots.group)
        self.slot_frailty, self.asset_frailty = np.ones(count), np.ones(count)
        self._slot_variance, self._asset_variance = np.zeros(count), np.zeros(count)
        self.information = np.zeros(count)

        sums = _Sums(slots, spells, periods)
        self.failures = sums.failures.sum(axis=1)
        self.aged_failures = sums.stratum_failures[:, 1]
        for _ in range(FIRST_SHAPE_STEPS - 1):
            self._update_shape(sums)
        for number in range(rounds):
            self._update_shape(sums)
            expected = self._update_rates(sums, alike=number == 0)
            if terms.recent_level:
                self._update_level(sums, expected)
            self._update_ratios(sums.failures, expected * self.level_by_period[slots.group])
            if not self.differs.any():
                break
        expected = self._update_rates(sums, alike=terms == Terms())
        if self.drifts.any():
            self._update_level(sums, expected)

    @property
    def ratio(self) -> FloatArray:
        """Each slot's multiple of its group's hazard."""
        return np.exp(self.regression.log_ratio) * self.asset_frailty * self.slot_frailty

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
        rate = self.rate[group, spells.age_known.astype(np.int64)] * self.level[group] * self.ratio[spells.slot]
        return rate * np.maximum(np.exp(shape * log_end) - np.exp(shape * spells.log_from), 0.0)

    def _update_shape(self, sums: "_Sums") -> None:
        """One Newton step in ln(shape), on the likelihood with the rate profiled out: by period, where it drifts."""
        if not self.terms.age:
            return
        moments = sums.age_moments(self.shape, self.ratio)
        moments, failures = (
            np.where(self.drifts[:, None], each, each.sum(axis=-1, keepdims=True) / self.periods)
            for each in (moments, sums.aged_failures)
        )
        mean, square = np.nan_to_num(moments[1:] / moments[0], posinf=0.0, neginf=0.0)
        shape = self.shape[:, None]
        score = self.shape * (sums.log_failure_age - (failures * (mean - 1 / shape)).sum(axis=1))
        information = (failures * np.maximum(shape**2 * (square - mean**2) + 1, 0.0)).sum(axis=1)
        step = (score - np.log(self.shape) / LOG_SHAPE_SD**2) / (information + 1 / LOG_SHAPE_SD**2)
        stepped = np.clip(self.shape * np.exp(np.clip(step, -0.8, 0.8)), *SHAPE_LIMITS)
        self.shape = np.where(np.isnan(self.slots.held_shape), stepped, self.shape)

    def _update_rates(self, sums: "_Sums", *, alike: bool) -> FloatArray:
        """Returns each slot's expected failures in each period, before its ratio and the level.

        At first the parts of unknown age are held `alike` with the rest. Otherwise a bad actor, whose parts are the
        only ones of known age, would pass for an effect of that.
        """
        weight = self.ratio[sums.spells.slot] * self.level_by_period.ravel()[sums.group_period]
        hazard = sums.unit_hazard(self.shape)
        served, exposure = sums.by_stratum(weight * sums.served), sums.by_stratum(weight * hazard)
        failures = sums.stratum_failures
        overall = np.nan_to_num(failures.sum(axis=1) / served.sum(axis=1), posinf=0.0)[:, None]
        own = 1.0 if alike else (LIKE_RATE_FAILURES + failures) / (LIKE_RATE_FAILURES + overall * served)
        self.rate = overall * own * np.where(exposure > 0, served / exposure, 1.0)
        total = np.nan_to_num(failures.sum(axis=1) / (self.rate * exposure).sum(axis=1), posinf=0.0)
        self.rate *= total[:, None]
        return sums.by_slot_and_period(hazard * self.rate.ravel()[sums.stratum])

    def _update_level(self, sums: "_Sums", expected: FloatArray) -> None:
        """Each group's own drift. Those that show none are then taken together with the others of their class."""
        slots = self.slots
        failures = sums.group_failures
        expected = np.column_stack([slots.by_group(column * self.ratio) for column in expected.T])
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
        self.rate *= to_long_run[:, None]

    def _update_ratios(self, failures: FloatArray, expected: FloatArray) -> None:
        """Both have a row for each slot and a column for each period."""
        lag = np.arange(self.periods)[::-1]
        memory = 0.5 ** (lag / HALF_LIFE_PERIODS) if self.terms.fading else np.ones(self.periods)
        recent, recent_baseline = (failures * memory).sum(axis=1), (expected * memory).sum(axis=1)
        recent_expected = self._matched(recent, recent_baseline)
        # The failures of a frail slot or asset are not independent, so they say less about its attributes.
        on_asset = np.bincount(self.slots.asset, recent_expected)[self.slots.asset]
        weight = 1 / (1 + self._slot_variance * recent_expected + self._asset_variance * on_asset)
        self.regression.sweep(weight * recent, weight * recent_baseline)
        recent_expected = self._matched(recent, recent_baseline)
        self.information = weight * recent_expected
        if self.terms.own_record:
            self._update_frailties(self._matched(self.failures, expected.sum(axis=1)), recent, recent_expected)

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
        prior = choose_prior(*counts, slots.group, slots.groups, outliers=True)
        self._slot_variance = prior.total_variance[slots.group]

        classes = slots.class_of_asset
        has_several = (np.bincount(slots.asset, expected > 0) > 1)[slots.asset]

        def by_asset(failures: FloatArray, means: FloatArray) -> tuple[FloatArray, FloatArray]:
            weight = has_several / (1 + self._slot_variance * means * self.asset_frailty)
            totals = [np.bincount(slots.asset, weight * each).astype(np.float64) for each in (failures, means)]
            return totals[0], totals[1]

        if has_several.any():
            of_assets = choose_prior(*by_asset(self.failures, expected), classes, classes.max() + 1, outliers=True)
            self._asset_variance = of_assets.total_variance[classes][slots.asset] * has_several
            frailty = of_assets.posterior_mean(*by_asset(recent, recent_expected), classes)
            self.asset_frailty = frailty[slots.asset]
        self.slot_frailty = prior.posterior_mean(recent, recent_expected * self.asset_frailty, slots.group)


class _Sums:
    """Totals of the spells. A stratum is a group's parts of unknown age, or those of known age."""

    def __init__(self, slots: Slots, spells: Spells, periods: int) -> None:
        self.slots, self.spells, self.periods = slots, spells, periods
        self.group = slots.group[spells.slot]
        self.group_period = self.group * periods + spells.period
        self.slot_period = spells.slot * periods + spells.period
        self.stratum = self.group * 2 + spells.age_known
        self.served = np.maximum(np.exp(spells.log_to) - np.exp(spells.log_from), 0.0)
        failed, aged = spells.failed.astype(np.float64), (spells.failed & spells.age_known).astype(np.float64)
        self.failures, self.stratum_failures = self.by_slot_and_period(failed), self.by_stratum(failed)
        self.group_failures, self.aged_failures = self._by_group_and_period(failed), self._by_group_and_period(aged)
        self.log_failure_age = np.bincount(self.group, aged * np.maximum(spells.log_to, YOUNGEST_FAILURE), slots.groups)

    def by_slot_and_period(self, values: FloatArray) -> FloatArray:
        total = np.bincount(self.slot_period, values, self.slots.group.size * self.periods)
        return total.reshape(-1, self.periods).astype(np.float64, copy=False)

    def by_stratum(self, values: FloatArray) -> FloatArray:
        return np.bincount(self.stratum, values, 2 * self.slots.groups).reshape(-1, 2).astype(np.float64)

    def unit_hazard(self, shape: FloatArray) -> FloatArray:
        """The rise in age^shape over each spell; in age itself where that is unknown."""
        power = shape[self.group]
        rise = np.exp(power * self.spells.log_to) - np.exp(power * self.spells.log_from)
        return np.where(self.spells.age_known, np.maximum(rise, 0.0), self.served)

    def age_moments(self, shape: FloatArray, ratio: FloatArray) -> FloatArray:
        """By group and period, the rise in ratio x age^shape x ln(age)^j at known ages, for j = 0, 1 and 2."""
        spells, power = self.spells, shape[self.group]
        weight = ratio[spells.slot] * spells.age_known
        at_end, at_start = weight * np.exp(power * spells.log_to), weight * np.exp(power * spells.log_from)
        moments = []
        for _ in range(3):
            moments.append(self._by_group_and_period(at_end - at_start))
            at_end *= spells.log_to
            at_start *= spells.log_from
        return np.array(moments)

    def _by_group_and_period(self, values: FloatArray) -> FloatArray:
        total = np.bincount(self.group_period, values, self.slots.groups * self.periods)
        return total.reshape(-1, self.periods).astype(np.float64)
