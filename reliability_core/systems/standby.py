"""Reliability without repair of systems that switch: the convolution over the moment of each changeover."""

from collections.abc import Sequence
from functools import lru_cache, reduce

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.systems.model import Asset, Member, System
from reliability_core.systems.structure import chance_up

STEPS = 64
"""Trapezoids in a convolution. Even, so that every other point gives the coarse sum for Richardson's step."""
_CHANGE_AT = (1 - np.cos(np.linspace(0, np.pi, STEPS + 1))) / 2
"""As shares of the mission. The steps crowd at both ends, where a weak member or a weak spare changes fastest."""


def asset_survival(asset: Asset, hours: FloatArray, duty: float = 1.0, change: FloatArray | None = None) -> FloatArray:
    """The chance of lasting `hours`, at a share of the duty until the hour of `change` and at full duty after it."""
    before, waits = hours if change is None else change, duty == 0
    running = hours if duty == 1 else hours - (1 - (asset.idle_ageing if waits else duty)) * before
    hazard = reduce(np.add, (part.hazard_over(running) for part in asset.parts))
    if asset.fault_rate:
        hazard = hazard + asset.fault_rate * hours
    if waits:
        hazard = hazard + asset.idle_failure_rate * before
    starts = 1 - asset.start_failure_probability if waits and change is not None else 1.0
    return (not asset.under_repair) * starts * np.exp(-hazard)


def member_survival(
    member: Member, hours: FloatArray, duty: float = 1.0, change: FloatArray | None = None
) -> FloatArray:
    """The same for a member in which nothing switches."""
    return chance_up(member, {asset: asset_survival(asset, hours, duty, change) for asset in member.assets})


def with_one_to_spare(system: System, members: Sequence[Member], hours: FloatArray) -> FloatArray:
    """k out of k + 1: either no running member fails, or one does at hour u and all the others last from then on.

    R(t) = product of R_i(t) + sum over i of the integral from 0 to t of f_i(u) x product over j != i of R_j(t; u) du,
    where i runs over the members on duty, and R_j(t; u) is j's chance of lasting to t if it is at full duty from u.
    """
    required = system.required
    duty = [1.0] * required + [0.0] if system.structure == "standby" else [required / len(members)] * len(members)
    curves = [_around_change(member, share, tuple(hours)) for member, share in zip(members, duty, strict=True)]
    running, lasting = (np.array(each) for each in zip(*curves, strict=True))
    on_duty = np.array(duty) > 0
    running, others = running[on_duty], _product_of_others(lasting)[on_duty]
    fine, coarse = _over_failures(running, others), _over_failures(running[..., ::2], others[..., ::2])
    return np.clip(running[..., -1].prod(axis=0) + _extrapolated(fine, coarse).sum(axis=0), 0, 1)


@lru_cache(maxsize=64)
def _around_change(member: Member, duty: float, hours: tuple[float, ...]) -> tuple[FloatArray, FloatArray]:
    """R(u) and R(t; u), with a row for each t in `hours`. A member's importance asks for its partners' again."""
    ends = np.array(hours)[:, None]
    change = ends * _CHANGE_AT
    lasting = member_survival(member, ends, duty, change)
    running = member_survival(member, change, duty) if duty > 0 else np.ones(change.shape)
    return running, np.broadcast_to(lasting, change.shape)


def _product_of_others(chances: FloatArray) -> FloatArray:
    """For each row, the product of all the rows before and after it."""
    others = np.ones(chances.shape)
    others[1:] = chances[:-1].cumprod(axis=0)
    others[:-1] *= chances[:0:-1].cumprod(axis=0)[::-1]
    return others


def one_after_another(members: Sequence[Member], hours: FloatArray) -> FloatArray:
    """Standby with one member running: each spare takes over at the hour when all before it have failed.

    R_n(t) = R_(n-1)(t) + the integral from 0 to t of f_(n-1)(u) S_n(t; u) du, where S_n(t; u) is the chance that
    spare n is sound at u, starts, and runs until t.
    """
    coarse = np.union1d(hours.max() * np.linspace(0, 1, 2 * STEPS + 1) ** 2, hours)
    fine = np.interp(np.arange(2 * coarse.size - 1) / 2, np.arange(coarse.size), coarse)
    on_fine = member_survival(members[0], fine)
    on_coarse = on_fine[::2]
    for spare in members[1:]:
        lasting = member_survival(spare, fine[:, None], 0.0, np.minimum(fine, fine[:, None]))
        on_fine = on_fine + _over_failures(_held_at_row(on_fine), lasting)
        on_coarse = on_coarse + _over_failures(_held_at_row(on_coarse), lasting[::2, ::2])
    return np.clip(_extrapolated(on_fine[::2], on_coarse)[np.searchsorted(coarse, hours)], 0, 1)


def _held_at_row(survival: FloatArray) -> FloatArray:
    """Row i is the curve up to point i and flat after it, so that later failures do not count."""
    points = np.arange(survival.size)
    return survival[np.minimum(points, points[:, None])]


def _over_failures(survival: FloatArray, value: FloatArray) -> FloatArray:
    """The integral of `value` over the distribution of a failure, along each row, by trapezoids."""
    return np.vecdot(survival[..., :-1] - survival[..., 1:], value[..., :-1] + value[..., 1:]) / 2


def _extrapolated(fine: FloatArray, coarse: FloatArray) -> FloatArray:
    """Richardson's step: halving the trapezoids quarters their error."""
    return fine + (fine - coarse) / 3
