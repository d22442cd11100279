"""Living out the plant's years. Times are days since the records began."""

import math
from dataclasses import dataclass, field
from random import Random

from wearout.tasks.commands.demo.equipment import OPEN_FAULTS, PARTS, Machine, Part, Route

DAYS = 7 * 365
_REPAIRED_IN_TIME = 0.3
_NO_WARNING = 0.12
# A misaligned base makes this pump eat seals, as one or two machines do in every plant.
_BAD_ACTORS = {("P-302", "seal"): 0.3}
_ABRASIVE_IMPELLER_LIFE = 0.45


@dataclass(frozen=True)
class Job:
    """Work done on a part: `breakdown`, `scheduled` (by age) or `condition` (after an alarm)."""

    machine: Machine
    part: Part
    cause: str
    day: float
    hours: float


@dataclass(frozen=True)
class Reading:
    asset_id: str
    day: float
    parameter: str
    value: float
    component: str


@dataclass
class History:
    jobs: list[Job] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)


@dataclass(frozen=True)
class _Life:
    start: float
    end: float
    fails: float
    """When it would fail if left alone."""
    alarms: float
    cause: str


def live_out(machine: Machine, seed: int) -> History:
    """All that happens to one machine, from new."""
    history = History()
    for part in PARTS[machine.asset_class]:
        chance = Random(f"{seed} {machine.asset_id} {part.name}")
        start = 0.0
        while start < DAYS:
            life = _draw_life(machine, part, start, chance)
            hours = part.repair_hours * chance.lognormvariate(-0.06, 0.35) * (1 if life.cause == "breakdown" else 0.3)
            if life.end + hours / 24 < DAYS:
                history.jobs.append(Job(machine, part, life.cause, life.end, hours))
            if part.route:
                history.readings += _readings(machine, part, part.route, life, chance)
            start = life.end + hours / 24
    return history


def _draw_life(machine: Machine, part: Part, start: float, chance: Random) -> _Life:
    hours_a_day = 24 * machine.duty
    scale = part.scale * _BAD_ACTORS.get((machine.asset_id, part.name), 1)
    if machine.medium == "abrasive" and part.name == "impeller":
        scale *= _ABRASIVE_IMPELLER_LIFE
    fails = start + 3 + chance.weibullvariate(scale, part.shape) / hours_a_day
    ends = {"breakdown": fails}
    if part.interval:
        ends["scheduled"] = start + part.interval * chance.uniform(0.95, 1.15) / hours_a_day
    alarms = fails
    if part.route and chance.random() > _NO_WARNING:
        alarms = fails - min(part.route.warning_days * chance.lognormvariate(0, 0.35), 0.6 * (fails - start))
        if chance.random() < _REPAIRED_IN_TIME:
            ends["condition"] = alarms + part.route.every_days + chance.uniform(5, 30)
    cause = min(ends, key=ends.__getitem__)
    if (planted := OPEN_FAULTS.get((machine.asset_id, part.name))) and ends[cause] > DAYS - 300:
        return _Life(start, DAYS + planted[1], DAYS + planted[1], DAYS - planted[0], "breakdown")
    return _Life(start, ends[cause], fails, alarms, cause)


def _readings(machine: Machine, part: Part, route: Route, life: _Life, chance: Random) -> list[Reading]:
    """The route's visits during one life. A fault grows exponentially, through the alarm to the failure limit."""
    last_visit = DAYS - 2 - sum(machine.location.encode()) % 9
    normal = route.normal * chance.uniform(0.88, 1.12)
    readings = []
    for visit in range(last_visit % route.every_days, last_visit + 1, route.every_days):
        day = visit + chance.uniform(8, 15) / 24 if life.start < visit < life.end - 1 else None
        if day is None or (visit < DAYS - 150 and chance.random() < 0.04):
            continue
        level = normal
        if life.alarms < life.fails:
            progress = max((day - life.alarms) / (life.fails - life.alarms), -10)
            faulty = route.alarm * (route.failure / route.alarm) ** progress
            level = max(normal, faulty) if route.failure > route.alarm else min(normal, faulty)
        value = level * math.exp(chance.gauss(0, route.noise))
        readings.append(Reading(machine.asset_id, day, route.parameter, value, part.name))
    return readings
