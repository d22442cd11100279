"""H. W. Penrose's "inherent availability": the chance of having survived the hours since renewal.

It is not the MTBF / (MTBF + MTTR) that standards mean by those words.
"""

import math
from collections.abc import Mapping

import numpy as np

from reliability_core.systems.model import Asset, Part, System
from reliability_core.systems.structure import chance_up


def part_survival(part: Part, idle_hours: float = 0.0) -> float:
    """exp(-H(age) - idle_failure_rate x idle_hours): the chance of having lasted its running and its waiting."""
    return math.exp(-part.hazard_today - part.idle_failure_rate * idle_hours)


def penrose_availability(system: System, survival: Mapping[Asset, float]) -> float:
    """Series multiplies, and every kind of redundancy is A + B - AB, or k out of n."""
    return float(chance_up(system, {asset: np.asarray(survival[asset]) for asset in system.assets}))
