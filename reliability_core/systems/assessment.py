"""Everything about one system: by equation where there is one, and by simulation always."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.systems.availability import LongRun, system_availability
from reliability_core.systems.importance import MemberImportance, member_importance
from reliability_core.systems.model import System
from reliability_core.systems.reliability import mean_time_to_failure, system_reliability
from reliability_core.systems.simulation import (
    PERIODS,
    Precision,
    Simulation,
    TooManyEventsError,
    has_repair_times,
    simulate_long_run,
    simulate_system,
)
from reliability_core.systems.structure import NoExactFormError


@dataclass(frozen=True)
class Dependability:
    """The mission and the long run. Each `why_` is None where nothing needs explaining."""

    reliability: float
    reliability_curve: FloatArray | None
    why_reliability_simulated: str | None
    without_repairs: Simulation
    with_repairs: Simulation | None = None
    long_run: LongRun | None = None
    why_long_run_simulated: str | None = None
    why_not_with_repairs: str | None = None

    @property
    def converged(self) -> bool:
        return all(run.converged for run in (self.without_repairs, self.with_repairs, self.long_run) if run)


@dataclass(frozen=True)
class OtherArrangement:
    """A standby system run in turns instead, or the other way round."""

    structure: str
    reliability: float
    reliability_simulated: bool
    with_repairs: Simulation | None


@dataclass(frozen=True)
class Assessment:
    """What is published of a system. `mttf` is NaN where no equation gives it."""

    figures: Dependability
    mttf: float
    members: MemberImportance
    other_arrangement: OtherArrangement | None


def assess_batch(systems: Sequence[System], hours: float, precision: Precision) -> list[Assessment]:
    """Each result depends on its own system alone, so batches may run anywhere, side by side."""
    return [assess_system(system, hours, precision) for system in systems]


def assess_system(system: System, hours: float, precision: Precision) -> Assessment:
    """Its dependability over `hours`, its MTTF, its members' importance, and the other way to share its duty."""
    figures = system_dependability(system, hours, precision)
    mttf = math.nan
    if figures.reliability_curve is not None:
        with suppress(NoExactFormError):
            mttf = mean_time_to_failure(system)
    other = _other_arrangement(system, hours, precision, figures.with_repairs is not None) if system.switches else None
    return Assessment(figures, mttf, member_importance(system, hours, precision), other)


def system_dependability(system: System, hours: float, precision: Precision, threads: int | None = 1) -> Dependability:
    """Reliability over a mission of `hours`, and availability where every part has a repair time.

    Each figure is by equation where there is one, and else simulated to `precision` on `threads` (None for all cores).
    """
    without_repairs = simulate_system(system, hours, repairs=False, precision=precision, threads=threads)
    try:
        curve = system_reliability(system, np.linspace(0, hours, PERIODS + 1))
        figures = Dependability(float(curve[-1]), curve, None, without_repairs)
    except NoExactFormError as cause:
        figures = Dependability(without_repairs.reliability.value, None, str(cause), without_repairs)
    if not has_repair_times(system):
        return figures
    try:
        figures = replace(figures, with_repairs=simulate_system(system, hours, precision=precision, threads=threads))
    except TooManyEventsError as cause:
        figures = replace(figures, why_not_with_repairs=str(cause))
    try:
        return replace(figures, long_run=system_availability(system, hours))
    except NoExactFormError as cause:
        with suppress(TooManyEventsError):
            figures = replace(figures, long_run=simulate_long_run(system, hours, precision))
        return replace(figures, why_long_run_simulated=str(cause))


def _other_arrangement(system: System, hours: float, precision: Precision, repairs: bool) -> OtherArrangement:
    other = replace(system, structure="alternating" if system.structure == "standby" else "standby")
    with_repairs = None
    with suppress(TooManyEventsError):
        with_repairs = simulate_system(other, hours, precision=precision, threads=1) if repairs else None
    try:
        return OtherArrangement(other.structure, float(system_reliability(other, hours)), False, with_repairs)
    except NoExactFormError:
        simulated = simulate_system(other, hours, repairs=False, precision=precision, threads=1)
        return OtherArrangement(other.structure, simulated.reliability.value, True, with_repairs)
