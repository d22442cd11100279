"""Penrose's figure for a system, from the clocks in the records."""

import math

from reliability_core.prognosis.ttfe import ttfe_probability
from reliability_core.systems.model import Part
from reliability_core.systems.penrose import part_survival, penrose_availability
from reliability_core.systems.structure import NoExactFormError
from wearout.tasks.pipeline.analyse.systems.assembly import Model
from wearout.tasks.pipeline.analyse.systems.rows import PartFacts


def penrose_figures(model: Model[PartFacts]) -> tuple[float, list[float]]:
    """The system's figure, and the factor of each of the model's rows. NaN where an age is wholly unknown."""
    rows = iter(model.rows)
    factors = {asset: [_factor(part, next(rows)) for part in asset.parts] for asset in model.system.assets}
    try:
        whole = penrose_availability(model.system, {asset: math.prod(each) for asset, each in factors.items()})
    except NoExactFormError:
        whole = math.nan
    return whole, [factor for each in factors.values() for factor in each]


def on_fault_clock(row: PartFacts) -> bool:
    return row.hours_since_detection is not None and bool(row.mttf_hours)


def _factor(part: Part, row: PartFacts) -> float:
    if row.under_repair:
        return 0.0
    if row.hours_since_detection is not None and row.mttf_hours:
        severity = 1.0 if row.severity_modifier is None else row.severity_modifier
        return 1 - float(ttfe_probability(row.hours_since_detection, row.mttf_hours, severity))
    if row.distribution and not row.age_known and row.started_hour == row.ended_hour:
        return math.nan
    if part.minimal_repair and part.life is not None:
        # It is never renewed, so its clock runs from the last repair.
        mended = float(part.life.cumulative_hazard(row.entry_age / row.usage_per_hour))
        return math.exp(mended - part.hazard_today - part.idle_failure_rate * (row.idle_hours or 0.0))
    return part_survival(part, row.idle_hours or 0.0)
