"""Inspection routes with a known truth, written as a site's exports."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from reliability_core.arrays import FloatArray
from tests.support.sites import put_file, write_site
from wearout.tasks.foundations.site import Site

AS_OF = date(2025, 1, 1)
USUAL, ALARM, FAILURE = 2.0, 4.5, 11.0

Shape = Callable[[FloatArray, np.random.Generator], FloatArray]


def _knee(age: FloatArray, random: np.random.Generator) -> FloatArray:
    return np.interp(age, [0, random.uniform(0.6, 0.85), 1], [0, random.uniform(0.35, 0.55), 1])


def _jumpy(age: FloatArray, random: np.random.Generator) -> FloatArray:
    steps = np.append(0, random.gamma(0.4, size=60).cumsum())
    return np.interp(age, np.linspace(0, 1, len(steps)), steps / steps[-1])


# The share of the way from the usual level to failure, by the share of the fault's life that has passed.
SHAPES: dict[str, Shape] = {
    "exponential": lambda age, _: USUAL * ((FAILURE / USUAL) ** age - 1) / (FAILURE - USUAL),
    "linear": lambda age, _: age,
    "power": lambda age, random: age ** random.uniform(1.5, 3),
    "knee": _knee,
    "jumpy": _jumpy,
}


@dataclass(frozen=True)
class Plant:
    """A plant whose bearings are read on a route. Several shapes are mixed within each class."""

    shapes: tuple[str, ...]
    assets: int = 1500
    classes: int = 5
    years: float = 3
    route_days: float = 14
    noise: float = 0.08
    """Of each reading, as a share of it."""
    spikes: float = 0.003
    """The share of readings that are two to three times too high."""
    limit_scatter: float = 0.05
    """Of the true reading at failure, as a share of it."""
    repaired: float = 0.3
    """The share of faults for which a repair is planned once they are detected. It may come too late."""
    knows_limit: bool = True


def write_routes(root: Path, plant: Plant, seed: int) -> tuple[Site, dict[str, float]]:
    """The site, and for each asset the days from `AS_OF` until it fails if nothing is done."""
    random = np.random.default_rng(seed)
    usual_days = random.uniform(150, 330, plant.classes)
    names = np.array([f"A{number:05}" for number in range(plant.assets)])
    visits, values, orders, days_left = [], [], [], {}
    for number, name in enumerate(names):
        days = np.arange(-plant.years * 365 + random.uniform(0, plant.route_days), 0, plant.route_days)
        days = days + random.uniform(-0.15, 0, len(days)) * plant.route_days
        readings, events, days_left[name] = _history(days, usual_days[number % plant.classes], plant, random)
        visits.append(days)
        values.append(readings)
        orders += [(name, *event) for event in events]

    limit = f"failure = {FAILURE}" if plant.knows_limit else ""
    settings = f'[parameters.vibration]\ncomponent = "bearing"\ndirection = "rising"\nalarm = {ALARM}\n{limit}'
    site = write_site(root, settings)
    work = pd.DataFrame(orders, columns=["asset_id", "work_type", "reported_at"])
    tables = {
        "assets": {"asset_id": names, "asset_class": [f"class{n % plant.classes}" for n in range(plant.assets)]},
        "orders": work.assign(reported_at=_dates(work["reported_at"].to_numpy()), component="bearing"),
        "readings": {
            "asset_id": np.repeat(names, [len(days) for days in visits]),
            "inspected_at": _dates(np.concatenate(visits)),
            "parameter": "vibration",
            "value": np.concatenate(values).round(2),
        },
    }
    for name, table in tables.items():
        put_file(site.inbox / f"{name}.csv", pd.DataFrame(table).to_csv(index=False).encode())
    return site, days_left


def _history(
    days: FloatArray, usual_days: float, plant: Plant, random: np.random.Generator
) -> tuple[FloatArray, list[tuple[str, float]], float]:
    error = np.exp(random.normal(0, plant.noise, len(days)))
    error *= np.where(random.random(len(days)) < plant.spikes, random.uniform(2, 3, len(days)), 1)
    readings, events, renewed = USUAL * error, [], days[0]
    while True:
        onset = renewed + random.exponential(450)
        fails = onset + usual_days * random.lognormal(0, 0.5)
        growing = np.flatnonzero((days > onset) & (days < fails))
        shape = SHAPES[plant.shapes[random.integers(len(plant.shapes))]]
        span = FAILURE * random.lognormal(0, plant.limit_scatter) - USUAL
        seen = (USUAL + span * shape((days[growing] - onset) / (fails - onset), random)) * error[growing]
        renewed, alarms = fails, days[growing][seen >= ALARM]
        if len(alarms) and random.random() < plant.repaired:
            renewed = min(fails, alarms[0] + random.uniform(5, 90))
        readings[growing] = np.where(days[growing] < renewed, seen, readings[growing])
        if renewed > 0:
            return readings, events, fails
        events.append(("failure" if renewed == fails else "replacement", renewed))


def _dates(days: FloatArray) -> np.ndarray:
    return (np.datetime64(AS_OF) + (days * 86400).astype("timedelta64[s]")).astype(str)
