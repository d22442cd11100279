"""How often to test each idle spare."""

import numpy as np

from reliability_core.systems.model import Asset
from reliability_core.systems.spares import (
    failure_finding_interval,
    hidden_unavailability,
    linear_failure_finding_interval,
)
from wearout.tasks.foundations.figures import amount, number, probability
from wearout.tasks.pipeline.analyse.systems.assembly import Model
from wearout.tasks.pipeline.analyse.systems.rows import Cells, PartFacts


def spare_test_rows(models: list[Model[PartFacts]]) -> list[Cells]:
    """The rows of `spare_tests`."""
    spares = [spare for model in models for spare in _spares(model)]
    rate = np.array([_idle_rate(asset) or np.nan for asset, _ in spares])
    target = np.array([facts.unavailability_target for _, facts in spares])
    current = np.array([asset.test_interval_hours or np.nan for asset, _ in spares]) / 24
    exact, linear = failure_finding_interval(rate, target) / 24, linear_failure_finding_interval(rate, target) / 24
    today = hidden_unavailability(rate, 24 * current)
    return [
        {
            "system_id": facts.system_id,
            "asset_id": asset.name,
            "asset_class": asset.kind,
            "idle_failure_rate": np.nan_to_num(rate[number]),
            "target_unavailability": target[number],
            "test_interval_days": exact[number],
            "linear_test_interval_days": linear[number],
            "current_test_interval_days": current[number],
            "current_unavailability": today[number],
            "reason": f"No interval: set idle_failure_rate for class {asset.kind}."
            if np.isnan(rate[number])
            else _advice(exact[number], target[number], current[number], today[number]),
        }
        for number, (asset, facts) in enumerate(spares)
    ]


def _spares(model: Model[PartFacts]) -> list[tuple[Asset, PartFacts]]:
    system, facts = model.system, {row.asset_id: row for row in model.rows}
    waiting = system.members[system.required :] if system.structure == "standby" else ()
    assets = dict.fromkeys(asset for member in waiting for asset in member.assets)
    return [(asset, facts[asset.name]) for asset in assets if facts[asset.name].idle_hours is not None]


def _idle_rate(asset: Asset) -> float:
    """A warm spare also wears while it waits, here at its mean rate."""
    wear = sum(1 / float(part.life.mean()) for part in asset.parts if part.life is not None and asset.idle_ageing)
    return asset.idle_failure_rate + asset.idle_ageing * wear


def _advice(days: float, target: float, current_days: float, unavailability: float) -> str:
    interval = amount(days, "days", 2 if days < 10 else 3)
    advice = f"Test every {interval}, to have it failed unnoticed {number(100 * target)}% of the time."
    if np.isnan(current_days):
        return f"{advice} Today's practice is unknown: set spare_test_interval_days."
    return f"{advice} Today's {amount(current_days, 'days')} give {probability(unavailability)}."
