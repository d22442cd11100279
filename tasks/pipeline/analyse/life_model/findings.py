"""`findings`: what costs money besides the interval. Counts are as recorded, and no cost exceeds the recorded loss."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, quiet
from reliability_core.life_model.distributions import LifeModels
from reliability_core.life_model.part_models import Repairs
from reliability_core.thresholds import EARLY_CHANCE, TO_REPORT
from wearout.sql import query
from wearout.tasks.foundations.figures import counted, number, percent
from wearout.tasks.foundations.tables.decisions import FINDINGS
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

Row = dict[str, Any]


@stage("findings", reads="lives components life_models current_practice", writes="findings")
@quiet
def list_findings(work: Workspace) -> None:
    """The model allows for an effect that the plant as a whole shows. A finding needs the group's own records."""
    groups = work.arrays(query("life_model/finding_facts"))
    groups["repair_share"] = _repair_share(groups)
    rows = []
    for group in (dict(zip(groups, values, strict=True)) for values in zip(*groups.values(), strict=True)):
        found = [*_early(group), *_others(group)]
        # The causes overlap, so together they are held to what the group's failures cost.
        costly = [row for row in found if row["cost_per_year"] > 0 and row["finding"] != "follow_up_orders"]
        excess = sum(row["cost_per_year"] for row in costly) / group["yearly_loss"]
        for row in costly:
            row["cost_per_year"] /= np.fmax(excess, 1.0)
        rows += [group | {"changed_on": None, "life_ratio": None} | row for row in found]
    names = [column.name for column in FINDINGS.columns]
    work.store("findings", {name: [row.get(name) for row in rows] for name in (*names, "group_id")}, group_id="BIGINT")


def _repair_share(groups: Columns) -> FloatArray:
    """The share of today's failures that would not come if repairs renewed."""
    repairs, interval = Repairs.from_columns(groups), groups["interval"]
    renewing = replace(repairs, retained=0 * repairs.retained)
    return LifeModels.pop_from(groups).evaluate(
        lambda life, rows: (
            1 - renewing[rows].failure_rate(life, interval[rows]) / repairs[rows].failure_rate(life, interval[rows])
        )
    )


def _early(group: Row) -> Iterator[Row]:
    if group["taken_whole"]:  # The next failure may be another position's, as with a truck's tyres.
        return
    kinds = (
        ("rework", "a repair", "Look at how repairs are made and tested."),
        ("early_failures", "fitting a new part", "Look at the parts' quality and how they are fitted."),
    )
    for name, start, remedy in kinds:
        failures, expected = group[name], group[f"{name}_by_wear"]
        if failures > 1 and special.pdtrc(failures - 1, expected) < EARLY_CHANCE:
            window = f"{number(group['early_window'], 2)} {group['age_unit']}"
            yield {
                "finding": name,
                "events": failures,
                "cost_per_year": (failures - expected) * group["failure_cost"] / group["years"],
                "reason": f"{failures:,.0f} of its {counted(group['observed_failures'], 'failure')} came within"
                f" {window} of {start}, where wear explains {expected:.1f}. No interval prevents them. {remedy}",
            }


def _others(group: Row) -> Iterator[Row]:
    if (orders := group["follow_up_orders"]) > 1:
        yield {
            "finding": "follow_up_orders",
            "events": orders,
            "cost_per_year": group["follow_up_cost"] / group["years"],
            "reason": f"{counted(orders, 'order')} came within days of a failure of the same part. They are counted"
            " with that failure, and the cost is what was booked on them.",
        }
    if (retained := group["retained_age_share"]) > 0 and group["repair_support"] > TO_REPORT:
        yield {
            "finding": "imperfect_repair",
            "cost_per_year": group["repair_share"] * group["yearly_loss"],
            "reason": f"A repair leaves about {percent(round(retained, 1))} of the part's age in place,"
            " so repaired parts fail sooner than new ones. Consider renewing on failure.",
        }
    if np.isfinite(ratio := group["life_ratio"]) and group["change_support"] > TO_REPORT:
        day, change = (
            group["changed_on"].astype("datetime64[D]").item(),
            group["change_in_rate"] * group["age_per_year"],
        )
        yield {
            "finding": "change",
            "changed_on": day,
            "life_ratio": ratio,
            "cost_per_year": np.maximum(change * group["failure_cost"], -group["yearly_loss"]),
            "reason": f"Parts fitted since about {day} last {number(ratio, 2)} times as long as earlier ones: the"
            " design, the duty or the recording changed. The advice is for the later parts.",
        }
