"""The mathematics of Wearout: arrays in, frozen dataclasses out.

    from reliability_core import fit
    model = fit([200, 500, 800, 1100, 1400], suspensions=[900])
    model.replacement(planned_cost=300, failure_cost=3000).interval

The names here are the public ones. Each is loaded when first used, which keeps the import quick.
"""

# ruff: noqa: F401

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from reliability_core.released_paths import MOVED, ReleasedPaths

if TYPE_CHECKING:
    from reliability_core.decisions.inspection import DelayTime
    from reliability_core.decisions.policies import (
        optimal_age_replacement,
        optimal_block_replacement,
        optimal_minimal_repair,
        reliability_interval,
    )
    from reliability_core.decisions.recommendation import recommend_replacement
    from reliability_core.distributions import Exponential, Gamma, LogLogistic, Lognormal, Weibull, lifetime
    from reliability_core.fitting.accelerated import fit_accelerated
    from reliability_core.fitting.kaplan_meier import kaplan_meier
    from reliability_core.fitting.likelihood import fit_distribution, fit_weibull
    from reliability_core.fitting.ranks import fit_ranks
    from reliability_core.lives import Lives
    from reliability_core.notebook import LifeFit, NoFitError, fit
    from reliability_core.prognosis.ttfe import severity_modifier, ttfe_probability
    from reliability_core.systems.availability import system_availability
    from reliability_core.systems.model import Asset, Part, System
    from reliability_core.systems.reliability import system_reliability
    from reliability_core.systems.simulation import simulate_system
    from reliability_core.systems.structure import NoExactFormError
    from reliability_core.trends.histories import Histories
    from reliability_core.trends.trend import fit_power_law, mean_cumulative_failures, trend_tests

_NAMES_BY_MODULE = {
    "notebook": ("fit", "LifeFit", "NoFitError"),
    "lives": ("Lives",),
    "distributions": ("Exponential", "Gamma", "LogLogistic", "Lognormal", "Weibull", "lifetime"),
    "fitting.likelihood": ("fit_distribution", "fit_weibull"),
    "fitting.ranks": ("fit_ranks",),
    "fitting.kaplan_meier": ("kaplan_meier",),
    "fitting.accelerated": ("fit_accelerated",),
    "trends.histories": ("Histories",),
    "trends.trend": ("fit_power_law", "mean_cumulative_failures", "trend_tests"),
    "decisions.recommendation": ("recommend_replacement",),
    "decisions.policies": (
        "optimal_age_replacement",
        "optimal_block_replacement",
        "optimal_minimal_repair",
        "reliability_interval",
    ),
    "prognosis.ttfe": ("severity_modifier", "ttfe_probability"),
    "decisions.inspection": ("DelayTime",),
    "systems.model": ("Asset", "Part", "System"),
    "systems.reliability": ("system_reliability",),
    "systems.availability": ("system_availability",),
    "systems.simulation": ("simulate_system",),
    "systems.structure": ("NoExactFormError",),
}
_MODULES = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}

__all__ = list(_MODULES)

sys.meta_path.insert(0, ReleasedPaths(__name__, MOVED))


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
