"""Small systems with constant failure rates as Markov chains: any structure, switching and crews included."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray
from reliability_core.systems.model import Asset, System, crew_pools, duties, members_up
from reliability_core.systems.structure import NoExactFormError

# Solving a chain costs the cube of its states, and without repair that is paid at every hour asked for.
MAX_STATES_WITHOUT_REPAIR = 128
MAX_STATES_WITH_REPAIR = 400

Job = tuple[int, float]
"""An asset that is down, by its number, and the mean time that its repair takes."""
State = tuple[tuple[Job, ...], ...]
"""For each pool of crews, the jobs in hand and then those that wait, in order of arrival."""


@dataclass(frozen=True)
class Chain:
    """`rates[i, j]` is the rate of going from state i to state j. State 0 is today's."""

    rates: FloatArray
    up: BoolArray
    assets_down: FloatArray

    def long_run(self) -> FloatArray:
        """The share of time in each state, by state reduction, which keeps the digits of the rare ones."""
        rates = self.rates.copy()
        for last in range(len(rates) - 1, 0, -1):
            rates[:last, last] /= rates[last, :last].sum()
            rates[:last, :last] += np.outer(rates[:last, last], rates[last, :last])
        shares = np.ones(len(rates))
        for state in range(1, len(rates)):
            shares[state] = (shares[:state] * rates[:state, state]).sum()
        return shares / shares.sum()


def chain_reliability(system: System, hours: FloatArray) -> FloatArray:
    """The chance of no system failure by each hour, without repairs.

    R(t) is the sum of the first row of exp(Q t), where Q is the chain's generator among the states that are up.
    """
    from scipy.linalg import expm

    chain = build_chain(system, repairs=False)
    if not chain.up[0]:
        return np.zeros(hours.shape)
    generator = (chain.rates - np.diag(chain.rates.sum(axis=1)))[np.ix_(chain.up, chain.up)]
    return np.clip([expm(generator * hour)[0].sum() for hour in hours], 0, 1)


def build_chain(system: System, *, repairs: bool) -> Chain:
    """Every state that the system can reach. Without repairs, it stays in the first one in which it is down."""
    _check_memoryless(system, repairs)
    rules = _Rules(system, repairs)
    start = rules.with_jobs(rules.all_up, [(i, 0.0) for i, asset in enumerate(system.assets) if asset.under_repair])
    states, numbers, up, moves = [start], {start: 0}, [], []
    for number, state in enumerate(states):
        up.append(members_up(system, rules.down(state))[system])
        for rate, target in rules.moves(state) if repairs or up[-1] else ():
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            moves.append((number, numbers[target], rate))
        if len(states) > MAX_STATES_WITH_REPAIR or (not repairs and sum(up) > MAX_STATES_WITHOUT_REPAIR):
            raise NoExactFormError("it has too many states to solve exactly")
    rates = np.zeros((len(states), len(states)))
    for source, destination, rate in moves:
        rates[source, destination] += rate
    return Chain(rates, np.array(up), np.array([float(len(rules.down(state))) for state in states]))


def _check_memoryless(system: System, repairs: bool) -> None:
    parts = [part for asset in system.assets for part in asset.parts]
    if any(part.constant_rate is None for part in parts):
        raise NoExactFormError("members that wear out depend on each other")
    if not repairs:
        return
    if any(part.repair_sigma is not None or part.repair_hours == 0 or part.stops_by_plan for part in parts):
        raise NoExactFormError("members depend on each other, and not all of their downtimes are exponential")
    duty = duties(system)
    if any(a.test_interval_hours and duty[a] == 0 and (a.idle_failure_rate or a.idle_ageing) for a in system.assets):
        raise NoExactFormError("a spare's failure stays hidden until its test")
    if 2 ** len(system.assets) > MAX_STATES_WITH_REPAIR:
        raise NoExactFormError("it has too many states to solve exactly")


class _Rules:
    """How a system moves from one state to the next."""

    def __init__(self, system: System, repairs: bool) -> None:
        self.system, self.repairs = system, repairs
        owners = crew_pools(system) if repairs else dict.fromkeys(system.assets)
        pools = list(dict.fromkeys(owners.values()))
        self.pool = [pools.index(owners[asset]) for asset in system.assets]
        self.crews = [(pool and pool.crews) or len(system.assets) for pool in pools]
        self.all_up: State = ((),) * len(pools)
        self._waiting: dict[frozenset[Asset], dict[Asset, float]] = {}

    def down(self, state: State) -> frozenset[Asset]:
        return frozenset(self.system.assets[number] for jobs in state for number, _ in jobs)

    def duty(self, state: State) -> dict[Asset, float]:
        """The duty of each asset that is up."""
        if (down := self.down(state)) not in self._waiting:
            duty = duties(self.system, down)
            self._waiting[down] = {asset: duty[asset] for asset in self.system.assets if asset not in down}
        return self._waiting[down]

    def with_jobs(self, state: State, new: list[Job]) -> State:
        pools = [list(jobs) for jobs in state]
        for number, hours in new:
            pools[self.pool[number]].append((number, hours if self.repairs else 0.0))
        # The order of the jobs in hand makes no difference.
        return tuple((*sorted(jobs[:crews]), *jobs[crews:]) for jobs, crews in zip(pools, self.crews, strict=True))

    def moves(self, state: State) -> Iterator[tuple[float, State]]:
        duty = self.duty(state)
        for number, asset in enumerate(self.system.assets):
            for part in asset.parts if asset in duty else ():
                wear = (part.constant_rate or 0.0) * (duty[asset] or asset.idle_ageing)
                if rate := wear + part.fault_rate + (0.0 if duty[asset] else part.idle_failure_rate):
                    failed = self.with_jobs(state, [(number, part.repair_hours)])
                    yield from ((rate * chance, target) for chance, target in self._after_starts(state, failed))
        for pool, jobs in enumerate(state if self.repairs else ()):
            for job in jobs[: self.crews[pool]]:
                left = tuple(tuple(other for other in others if other != job) for others in state)
                yield 1 / job[1], self.with_jobs(left, [])

    def _after_starts(self, before: State, state: State) -> Iterator[tuple[float, State]]:
        """Where a failure leads: each spare that is called on starts, or fails to and so calls on the next."""
        waited, duty = self.duty(before), self.duty(state)
        outcomes: list[list[tuple[float, Job | None]]] = []
        for number, asset in enumerate(self.system.assets):
            if (chance := asset.start_failure_probability) and duty.get(asset) and not waited[asset]:
                refusals = [(chance / len(asset.parts), (number, part.repair_hours)) for part in asset.parts]
                outcomes.append([(1 - chance, None), *refusals])
        if math.prod(map(len, outcomes)) > MAX_STATES_WITH_REPAIR:
            raise NoExactFormError("it has too many states to solve exactly")
        for outcome in product(*outcomes):
            chance = math.prod(share for share, _ in outcome)
            if jobs := [job for _, job in outcome if job]:
                for further, target in self._after_starts(state, self.with_jobs(state, jobs)):
                    yield chance * further, target
            else:
                yield chance, state
