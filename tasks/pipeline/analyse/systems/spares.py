"""How often to test each idle spare."""

from collections.abc import Iterator

import numpy as np

from reliability_core.systems.spares import (
    failure_finding_interval,
    hidden_unavailability,
    linear_failure_finding_interval,
)
from wearout.tasks.pipeline.analyse.systems.assembly import Model
from wearout.tasks.pipeline.analyse.systems.structure import Row


def spare_test_rows(models: list[Model]) -> list[Row]:
    """The rows of `spare_tests`."""
    rows = [row for model in models for row in _spares(model)]
    rate, target, current = (
        np.array([row[name] for row in rows], dtype=float)
        for name in ("idle_failure_rate", "target_unavailability", "current_test_interval_days")
    )
    rate[rate == 0] = np.nan
    exact, linear = failure_finding_interval(rate, target) / 24, linear_failure_finding_interval(rate, target) / 24
    today = hidden_unavailability(rate, 24 * current)
    for number, row in enumerate(rows):
        row["test_interval_days"], row["linear_test_interval_days"] = exact[number], linear[number]
        row["current_unavailability"] = today[number]
        row["reason"] = _advice(row)
    return rows


def _spares(model: Model) -> Iterator[Row]:
    system = model.system
    facts = {row["asset_id"]: row for row in model.rows}
    waiting = system.members[system.required :] if system.structure == "standby" else ()
    for asset in dict.fromkeys(asset for member in waiting for asset in member.assets):
        if facts[asset.name]["idle_hours"] is None:
            continue
        # A warm spare also wears while it waits, here at its mean rate.
        wear = sum(1 / float(part.life.mean()) for part in asset.parts if part.life is not None and asset.idle_ageing)
        yield {
            "system_id": system.name,
            "asset_id": asset.name,
            "asset_class": asset.kind,
            "idle_failure_rate": asset.idle_failure_rate + asset.idle_ageing * wear,
            "target_unavailability": facts[asset.name]["unavailability_target"],
            "current_test_interval_days": asset.test_interval_hours and asset.test_interval_hours / 24,
        }


def _advice(row: Row) -> str:
    if not row["idle_failure_rate"]:
        return f"No interval: set idle_failure_rate for class {row['asset_class']}."
    advice = (
        f"Test every {row['test_interval_days']:,.1f} days, to have it failed unnoticed "
        f"{100 * row['target_unavailability']:g}% of the time."
    )
    if row["current_test_interval_days"] is None:
        return f"{advice} Today's practice is unknown: set spare_test_interval_days."
    return (
        f"{advice} Today's {row['current_test_interval_days']:g} days give {100 * row['current_unavailability']:.3g}%."
    )
