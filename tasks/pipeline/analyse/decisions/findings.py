"""`findings`: what costs money besides the interval."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, quiet
from reliability_core.life_model.repair_effects.search import OWN_SUPPORT
from wearout.tasks.foundations.figures import counted, figure, percent
from wearout.tasks.foundations.tables.decisions import FINDINGS
from wearout.tasks.pipeline.analyse.decisions.field import Field
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.workspace import Workspace

# The advice allows for an effect that the plant as a whole shows. A finding needs the group's own records to show it:
# `OWN_SUPPORT`, or so many early failures that wear-out gives them less than this chance.
EARLY_CHANCE, LEAST_EARLY_FAILURES = 0.02, 2
Finding = dict[str, Any]


@quiet
def list_findings(work: Workspace, groups: Groups, field: Field, repair_share: FloatArray) -> dict[int, list[str]]:
    """Fill the table, and give each group's findings in words. `repair_share` is as in `Advice`."""
    rows, said = [], {}
    for group in np.flatnonzero(field.fit.effects.any | (groups.follow_up_orders > 0)).tolist():
        found = [*_early(groups, field, group), *_others(groups, field, repair_share[group], group)]
        rows += [
            {"asset_class": groups.asset_class[group], "component": groups.component[group]} | row for row in found
        ]
        said[group] = [row["reason"] for row in found if row["finding"] != "follow_up_orders"]
    work.store("findings", {column.name: [row.get(column.name) for row in rows] for column in FINDINGS.columns})
    return said


def _early(groups: Groups, field: Field, group: int) -> Iterator[Finding]:
    window = f"{figure(field.fit.effects.window[group], 2)} {groups.age_unit[group]}"
    kinds = (
        ("rework", "a repair", "Look at how repairs are made and tested."),
        ("early_failures", "fitting a new part", "Look at the parts' quality and how they are fitted."),
    )
    for kind, (name, start, remedy) in enumerate(kinds):
        failures, expected = field.fit.early_failures[kind, group], field.fit.early_expected[kind, group]
        if failures >= LEAST_EARLY_FAILURES and special.pdtrc(failures - 1, expected) < EARLY_CHANCE:
            yield {
                "finding": name,
                "events": failures,
                "cost_per_year": (failures - expected) * groups.failure_cost[group] / groups.years[group],
                "reason": f"{counted(failures, 'early failure')} came within {window} of {start}, where wear explains"
                f" {expected:.1f}. No interval prevents them. {remedy}",
            }


def _others(groups: Groups, field: Field, repair_share: float, group: int) -> Iterator[Finding]:
    fit, effects = field.fit, field.fit.effects
    if (orders := groups.follow_up_orders[group]) >= LEAST_EARLY_FAILURES:
        yield {
            "finding": "follow_up_orders",
            "events": orders,
            "cost_per_year": groups.follow_up_cost[group] / groups.years[group],
            "reason": f"{counted(orders, 'order')} came within days of a failure of the same part. They are counted"
            " with that failure, and the cost is what was booked on them.",
        }
    if effects.retained[group] > 0 and fit.repair_support[group] > OWN_SUPPORT:
        yield {
            "finding": "imperfect_repair",
            "cost_per_year": repair_share * groups.spend_per_year[group],
            "reason": f"A repair leaves about {percent(round(effects.retained[group], 1))} of the part's age in place,"
            " so repaired parts fail sooner than new ones. Consider renewing on failure.",
        }
    if np.isfinite(effects.changed_at[group]) and fit.change_support[group] > OWN_SUPPORT:
        day, ratio = date(1970, 1, 1) + timedelta(days=effects.changed_at[group]), effects.life_ratio[group]
        yield {
            "finding": "change",
            "changed_on": day,
            "life_ratio": ratio,
            "cost_per_year": field.change_in_failures[group] * groups.failure_cost[group],
            "reason": f"Parts fitted since about {day} last {figure(ratio, 2)} times as long as earlier ones: the"
            " design, the duty or the recording changed. The advice is for the later parts.",
        }
