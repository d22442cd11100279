"""The life model as it applies to single parts: the one in service, and those that will follow it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats, quiet
from reliability_core.distributions import Lifetime, by_distribution
from reliability_core.life_model.repair_effects.evidence import EARLY_SHAPE
from reliability_core.renewal.imperfect_repair import DEEPEST, mean_virtual_age
from reliability_core.renewal.other_work import SHARES, WEIGHTS

BISECTIONS = 30


@dataclass(frozen=True)
class PartLife:
    """One life as it stands, at some age. All fields have one shape."""

    wear: Lifetime
    """The baseline at the part's own multiple and design."""
    age: FloatArray
    virtual_age: FloatArray
    window: FloatArray
    early_hazard: FloatArray

    @classmethod
    def plain(cls, wear: Lifetime, age: ArrayLike = 0.0) -> Self:
        none = np.zeros(wear.scale.shape)
        return cls(wear, none + floats(age), none, none, none)

    def __getitem__(self, index: Any) -> Self:
        return type(self)(*(getattr(self, part.name)[index] for part in fields(self)))

    @quiet
    def hazard_ahead(self, further: ArrayLike) -> FloatArray:
        """The rise in cumulative hazard while the part gains a further age."""
        start, further = self.virtual_age + self.age, floats(further)
        reached = np.minimum(self.wear.cumulative_hazard(start), 1e300)
        rise = np.maximum(self.wear.cumulative_hazard(start + further) - reached, 0.0)
        return rise + self.early_ahead(further) if self.early_hazard.any() else rise

    def early_ahead(self, further: FloatArray | float) -> FloatArray:
        """The part of that rise which is of early failures."""
        return self.early_hazard * (early_share(self.age + further, self.window) - early_share(self.age, self.window))

    @quiet
    def further_age(self, hazard: ArrayLike) -> FloatArray:
        """The inverse of `hazard_ahead`."""
        start = self.virtual_age + self.age

        def by_wear(rise: FloatArray) -> FloatArray:
            ages = self.wear.age_at_hazard(self.wear.cumulative_hazard(start) + np.maximum(rise, 0.0))
            return np.where(np.isinf(ages), 0.0, np.maximum(ages - start, 0.0))

        hazard = floats(hazard)
        if not (self.early_hazard * (self.age < self.window)).any():
            return by_wear(hazard)
        window_left = np.maximum(self.window - self.age, 0.0)
        further = by_wear(hazard - self.early_ahead(np.inf))
        # Only within the window is there no closed form.
        within = self.hazard_ahead(window_left) > hazard

        def those(values: NDArray[Any]) -> NDArray[Any]:
            return np.broadcast_to(values, within.shape)[within]

        life, hazard = self[tuple(map(those, np.indices(self.age.shape, sparse=True)))], those(hazard)
        low, high = np.zeros(hazard.size), those(window_left)
        for _ in range(BISECTIONS if hazard.size else 0):
            middle = (low + high) / 2
            short = life.hazard_ahead(middle) < hazard
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        further[within] = high
        return further

    @quiet
    def mean_life(self, limit: FloatArray) -> FloatArray:
        """Of a life that is just beginning, and ends at the age `limit` if not before."""
        wear, virtual = self.wear, self.virtual_age
        if_spared = (wear.integrated_survival(virtual + limit) - wear.integrated_survival(virtual)) / wear.survival(
            virtual
        )
        within = np.minimum(limit, self.window)
        ages = np.multiply.outer(SHARES, within)
        yet_to_fail = np.exp(-self.hazard_ahead(ages)) * -np.expm1(self.early_ahead(ages) - self.early_hazard)
        return np.exp(-self.early_hazard) * if_spared + within * np.tensordot(WEIGHTS, yet_to_fail, 1)


@dataclass(frozen=True)
class Repairs:
    """What fitting and repairing do to the life that they begin. All zeros is a renewal that is as good as new."""

    window: FloatArray
    early_after_repair: FloatArray
    early_when_new: FloatArray
    """Like the one above, the cumulative hazard of early failures over the whole window."""
    retained: FloatArray

    @classmethod
    def from_columns(cls, columns: Mapping[str, Any]) -> Self:
        names = "early_window", "early_hazard_after_repair", "early_hazard_when_new", "retained_age_share"
        return cls(*(np.nan_to_num(floats(columns[name])) for name in names))

    def __getitem__(self, index: Any) -> Self:
        return type(self)(*(getattr(self, part.name)[index] for part in fields(self)))

    @property
    def matter(self) -> BoolArray:
        return self.early_after_repair + self.early_when_new + self.retained > 0

    @property
    def failures_per_wear_out(self) -> FloatArray:
        """A failure, with the early failures of its repair, and of theirs."""
        return np.exp(self.early_after_repair)

    @property
    def failures_per_replacement(self) -> FloatArray:
        """The early failures that a planned replacement brings on."""
        return -np.expm1(-self.early_when_new) * self.failures_per_wear_out

    def new(self, wear: Lifetime) -> PartLife:
        none = np.zeros(wear.scale.shape)
        return PartLife(wear, none, none, self.window, self.early_when_new)

    def repaired(self, wear: Lifetime, interval: FloatArray) -> PartLife:
        """With the mean virtual age that repairs leave in parts which are replaced at this interval."""
        virtual = np.nan_to_num(mean_virtual_age(wear, interval, self.retained))
        # Some repairs follow an early failure, which takes the same share off again and has added little.
        again = -np.expm1(-self.early_after_repair)
        virtual = virtual * (1 - again) / (1 - again * self.retained)
        return PartLife(wear, np.zeros(virtual.shape), virtual, self.window, self.early_after_repair)

    @quiet
    def failure_rate(self, wear: Lifetime, interval: FloatArray) -> FloatArray:
        """In the long run, for each unit of age. New and repaired lives follow each other as a Markov chain."""
        new, repaired = self.new(wear), self.repaired(wear, interval)
        new_fails, repaired_fails = (-np.expm1(-life.hazard_ahead(interval)) for life in (new, repaired))
        share = new_fails / np.maximum(new_fails + 1 - repaired_fails, 1e-300)
        return share / (share * repaired.mean_life(interval) + np.nan_to_num((1 - share) * new.mean_life(interval)))

    @quiet
    def as_renewal(self, wear: Lifetime, interval: FloatArray) -> Lifetime:
        """The same distribution, at the scale at which perfect repairs would give the same long-run failure rate.

        For mathematics that knows only renewals. `interval` is NaN for running to failure.
        """
        if not self.matter.any():
            return wear
        interval = np.fmin(interval, wear.age_at_hazard(DEEPEST))
        wanted, low, high = self.failure_rate(wear, interval), wear.scale * 1e-4, wear.scale
        for _ in range(BISECTIONS):
            trial = wear.with_scale(np.sqrt(low * high))
            too_often = trial.failure_probability(interval) / trial.integrated_survival(interval) > wanted
            low, high = np.where(too_often, trial.scale, low), np.where(too_often, high, trial.scale)
        return wear.with_scale(np.where(self.matter, high, wear.scale))


@dataclass(frozen=True)
class PartModels:
    """One row for each part in service. All are of one family of distribution."""

    present: PartLife
    wear: Lifetime
    """The baseline at the part's own multiple, for those that follow it in its place."""
    repairs: Repairs
    minimal_repair: BoolArray

    @classmethod
    def by_family(cls, columns: Mapping[str, Any], among: IntArray | None = None) -> Iterator[tuple[IntArray, Self]]:
        """From the columns of `LifeModel.parts`: the row numbers and the models of each family."""
        among = np.arange(len(columns["scale"])) if among is None else among
        repairs = Repairs.from_columns(columns)
        parameters = (columns[name][among] for name in ("distribution", "shape", "scale", "threshold"))
        for places, wear in by_distribution(*parameters):
            rows = among[places]
            scale, age, virtual_age, early = (
                floats(columns[name][rows]) for name in ("present_scale", "model_age", "virtual_age", "early_hazard")
            )
            present = PartLife(wear.with_scale(scale), age, virtual_age, repairs.window[rows], early)
            yield rows, cls(present, wear, repairs[rows], columns["minimal_repair"][rows].astype(bool))

    @classmethod
    def plain(cls, wear: Lifetime, age: FloatArray, minimal_repair: BoolArray) -> Self:
        return cls(PartLife.plain(wear, age), wear, Repairs(*np.zeros((4, age.size))), minimal_repair)

    def __getitem__(self, index: Any) -> Self:
        return type(self)(*(getattr(self, part.name)[index] for part in fields(self)))

    def next_life(self, part: IntArray, failed: BoolArray, worn: FloatArray) -> PartLife:
        """The life that begins in each `part`'s place, after one that ended with a virtual age and age of `worn`."""
        repairs, kept = self.repairs[part], np.where(failed, worn, 0.0)
        early = np.where(failed, repairs.early_after_repair, repairs.early_when_new)
        return PartLife(
            self.wear[part], kept * self.minimal_repair[part], kept * repairs.retained, repairs.window, early
        )


@quiet
def early_share(age: FloatArray, window: FloatArray) -> FloatArray:
    """The share of a window's early hazard that a part has met by an age."""
    within = age < window
    return np.power(age / window, EARLY_SHAPE, out=np.ones(within.shape), where=within)
