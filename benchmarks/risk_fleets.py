"""Fleets for the benchmark and tests of each part's own risk: simulated ones, and Titan's GPUs."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from reliability_core.arrays import FloatArray

START, YEARS = date(2012, 1, 1), 8
CUTOFF = START + timedelta(days=365 * YEARS)


@dataclass(frozen=True)
class Fleet:
    """A register, every failure before and after `cutoff`, and the settings of the site."""

    assets: list[dict[str, str]]
    failures: list[tuple[str, date]]
    attributes: tuple[str, ...]
    cutoff: date = CUTOFF
    horizon_days: int = 365
    start: date = START
    defaults: str = ""
    withdrawn: frozenset[str] = frozenset()
    """Taken out unfailed within the horizon, so that what would have become of them is unknown."""

    def files(self) -> dict[str, str]:
        """The inbox as it stood at the cutoff."""
        known = [asset for asset in self.assets if asset["installed_at"] < str(self.cutoff)]
        register = [",".join(known[0]), *(",".join(asset.values()) for asset in known)]
        orders = [f"{asset},failure,{day}" for asset, day in self.failures if day < self.cutoff]
        return {"assets": "\n".join(register), "orders": "\n".join(["asset_id,work_type,reported_at", *orders])}

    def settings(self) -> str:
        site = f"[site]\nrecords_start = {self.start}\nhorizon_days = {self.horizon_days}\n"
        return f"{site}[defaults]\nattributes = {list(self.attributes)}\n{self.defaults}"

    def later_failures(self) -> list[str]:
        end = self.cutoff + timedelta(days=self.horizon_days)
        return [asset for asset, day in self.failures if self.cutoff <= day < end]


def pipe_network(seed: int, count: int = 1500) -> Fleet:
    """Old mains whose bursts follow length, a U-shaped effect of bore, material and a lognormal frailty."""
    random = np.random.default_rng(seed)
    length, bore = random.lognormal(4, 0.9, count), random.choice([80, 100, 150, 200, 300], count)
    material = random.choice(["iron", "steel", "pvc"], count)
    rate = 0.04 * (length / 55) ** 0.8 * np.exp((np.log(bore / 150)) ** 2) * np.where(material == "iron", 2.5, 0.7)
    rate *= random.lognormal(-0.4, 0.9, count)
    assets = [
        _asset(n, "main", date(1970, 1, 1))
        | {"length": f"{length[n]:.1f}" if n % 20 else "", "bore": str(bore[n]), "material": material[n]}
        | {"paint": "abcd"[n % 4]}
        for n in range(count)
    ]
    failures = _failures(count, lambda n: random.uniform(0, YEARS + 1, random.poisson(rate[n] * (YEARS + 1))))
    return Fleet(assets, failures, ("length", "bore", "material", "paint"))


def ageing_fleet(seed: int, count: int = 120) -> Fleet:
    """Engines whose rate, whatever is replaced, climbs to five times its early level in the last two years."""
    random = np.random.default_rng(seed)

    def years(_: int) -> FloatArray:
        times = random.uniform(0, YEARS + 1, random.poisson(0.4 * (YEARS + 1)))
        return times[random.random(times.size) < np.interp(times, [YEARS - 2.5, YEARS - 1], [0.2, 1])]

    return Fleet([_asset(n, "engine", START) for n in range(count)], _failures(count, years), ())


def clean_fleet(seed: int, count: int = 200, bad_actors: int = 0) -> Fleet:
    """Like pumps with Weibull lives of shape 2.5, but for the first `bad_actors`, which last a third as long."""
    random = np.random.default_rng(seed)
    assets = [_asset(n, "pump", START) | {"paint": "abcd"[n % 4]} for n in range(count)]
    failures = _failures(count, lambda n: np.cumsum(random.weibull(2.5, 40) * (0.7 if n < bad_actors else 2.1)))
    return Fleet(assets, failures, ("paint",), horizon_days=90, defaults="planned_cost = 500\nfailure_cost = 5000")


def titan(folder: Path, cutoff: date) -> Fleet:
    """Each spell of a GPU is an asset, with its place as attributes and its batch as class."""
    with next(folder.glob("*.csv")).open(encoding="utf-8") as file:
        spells = [row for row in csv.DictReader(file) if row["insert"] and row["remove"]]
    first_fitted: dict[str, str] = {}
    for spell in spells:
        first_fitted[spell["SN"]] = min(first_fitted.get(spell["SN"], "9"), spell["insert"])
    places = "column", "row", "cage", "slot", "node"
    assets, failures, withdrawn = [], [], set()
    for number, spell in enumerate(spells):
        if not (place := re.fullmatch(r"c(\d+)-(\d+)c(\d+)s(\d+)n(\d+)", spell["location"])):
            continue
        fitted, removed = (date.fromisoformat(spell[key][:10]) for key in ("insert", "remove"))
        asset = _asset(number, "new" if first_fitted[spell["SN"]] >= "2016" else "old", fitted)
        retired = {"retired_at": str(removed) if removed < cutoff else ""}
        assets.append(asset | retired | dict(zip(places, place.groups(), strict=True)))
        if spell["event"]:
            failures.append((asset["asset_id"], removed))
        elif removed < cutoff + timedelta(days=180):
            withdrawn.add(asset["asset_id"])
    return Fleet(assets, failures, places, cutoff, 180, date(2014, 1, 1), withdrawn=frozenset(withdrawn))


def _asset(number: int, asset_class: str, installed: date) -> dict[str, str]:
    return {"asset_id": f"A{number}", "asset_class": asset_class, "installed_at": str(installed)}


def _failures(count: int, years: Callable[[int], FloatArray]) -> list[tuple[str, date]]:
    return [(f"A{n}", START + timedelta(days=int(365 * year))) for n in range(count) for year in years(n)]
