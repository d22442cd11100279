"""Reliability from today's ages without repairs, by equation."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import FloatArray, floats
from reliability_core.systems.markov import chain_reliability
from reliability_core.systems.model import Asset, Member, System, common_cause_families, independent, members_up
from reliability_core.systems.standby import member_survival, one_after_another, with_one_to_spare
from reliability_core.systems.structure import NoExactFormError, chance_up, leaves_of

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def system_reliability(system: Member, hours: ArrayLike) -> FloatArray:
    """The chance of no system failure within each of `hours`, from today's ages, with nothing repaired or replaced.

    A part of age a lasts t more hours with chance exp(H(a) - H(a + t) - fault_rate x t). Independent members combine
    through `chance_up`, and those that switch by convolution or a Markov chain.
    Raises `NoExactFormError` where only `simulate_system` can tell.
    """
    hours = floats(hours)
    if not np.all(hours >= 0):
        raise ValueError("The hours must be zero or more.")
    return _reliability(system, hours.ravel()).reshape(hours.shape)[()]


def mean_time_to_failure(system: System) -> float:
    """The integral of R(t) from today on, by Gauss-Legendre panels. NaN if it has no end in sight."""
    edges = np.concatenate(([0.0], 4.0 ** np.arange(-2, 18)))
    at_edges = _reliability(system, edges)
    area_so_far = np.cumsum(np.diff(edges, prepend=0) * at_edges)
    ended = np.flatnonzero(at_edges[1:] * edges[1:] <= 1e-7 * area_so_far[1:])
    if not ended.size:
        return math.nan
    last = ended[0] + 1
    # One panel covers all the hours in which the curve has hardly begun to fall.
    first = min(max(np.count_nonzero(at_edges > 0.99 * at_edges[0]) - 1, 1), last)
    panels = np.concatenate(([0.0], edges[first : last + 1]))
    if np.max(-np.diff(at_edges)) > 0.9:
        panels = np.interp(np.arange(8 * panels.size - 7) / 8, np.arange(panels.size), panels)
    halves = np.diff(panels)[:, None] / 2
    hours = panels[:-1, None] + halves * (1 + _NODES)
    return float((system_reliability(system, hours) * halves * _WEIGHTS).sum())


def _reliability(member: Member, hours: FloatArray) -> FloatArray:
    if isinstance(member, Asset):
        return _always_running(member, tuple(hours)).copy()
    if common_cause_families(member):
        raise NoExactFormError("members share a common cause")
    if member.switches:
        return _switching(member, hours)
    leaves = leaves_of(member, lambda system: system.switches)
    if not independent(leaves):
        return chain_reliability(member, hours)
    return chance_up(member, {leaf: _reliability(leaf, hours) for leaf in leaves})


@lru_cache(maxsize=64)
def _always_running(member: Member, hours: tuple[float, ...]) -> FloatArray:
    """Kept, because each member's importance asks for its partners' again."""
    return member_survival(member, np.array(hours))


def _switching(system: System, hours: FloatArray) -> FloatArray:
    if any(member.switched for member in system.members) or not independent(system.members):
        return chain_reliability(system, hours)
    up = members_up(system, [asset for asset in system.assets if asset.under_repair])
    members = [member for member in system.members if up[member]]
    if len(members) < system.required:
        return np.zeros(hours.shape)
    if len(members) == system.required:
        return np.prod([_always_running(member, tuple(hours)) for member in members], axis=0)
    if len(members) == system.required + 1:
        return with_one_to_spare(system, members, hours)
    try:
        return chain_reliability(system, hours)
    except NoExactFormError:
        if system.structure == "standby" and system.required == 1:
            return one_after_another(members, hours)
        raise
