"""What each system's figures rest on, and why equation and simulation differ where they must."""

import math
from collections.abc import Callable, Iterable, Iterator

from reliability_core.systems.assessment import Dependability
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.systems.assembly import Model
from wearout.tasks.pipeline.analyse.systems.parts import label
from wearout.tasks.pipeline.analyse.systems.penrose import on_fault_clock
from wearout.tasks.pipeline.analyse.systems.rows import PartFacts

MAX_NAMED = 3

# What may be true of a component, and how to say it.
CAVEATS: tuple[tuple[Callable[[PartFacts], object], str], ...] = (
    (lambda row: row.under_repair, "Down today, on an open failure order"),
    (lambda row: row.fault_rate, "Open fault, taken to be left until it fails"),
    (
        lambda row: row.hours_since_detection is not None and not on_fault_clock(row),
        "Open fault with no MTTF, so not on its TTFE clock",
    ),
    (
        lambda row: row.repair_hours is None,
        "No repair time, so no figures with repairs (set failure_downtime_hours)",
    ),
    (
        lambda row: not row.distribution and row.group_id is not None,
        "No failure on record and no life model, so taken not to wear",
    ),
    (lambda row: row.distribution and not row.usage_per_hour, "Not in use, so taken not to wear"),
    (lambda row: row.distribution and not row.age_known, "Age unknown, so counted from the start of the records"),
    (lambda row: row.is_current is False, "Records have stopped, so the age is that at their end"),
    (
        lambda row: row.idle_hours is not None and row.idle_failure_rate and not row.test_interval_hours,
        "Failures while idle taken to be noticed at once (set spare_test_interval_days if they are not)",
    ),
    (
        lambda row: row.clock == "partner_downtime" and row.fitted_on_assets and row.asset_usage == 1,
        "Idle time counted as running in the fit, which flatters the life (add meters or operating_hours_per_year)",
    ),
    (
        lambda row: row.replacement_interval and row.replacement_hours is None,
        "Planned replacements taken to need no downtime (set planned_downtime_hours)",
    ),
    (lambda row: row.lacks_sigma, "Exponential repair times, for want of repair_sigma or ten recorded downtimes"),
    (
        lambda row: row.minimal_repair and row.distribution and not row.replacement_interval,
        "Never renewed, so the long run holds the mission's mean failure rate",
    ),
)


def system_reason(model: Model[PartFacts], figures: Dependability, mttf: float, penrose: float) -> str:
    sentences = [*_methods(figures), *_caveats(model.rows), *_assumed_repairs(model.rows), *_sampling(figures)]
    if math.isnan(mttf) and figures.reliability_curve is not None:
        sentences.append("No MTTF: without repairs it may last for ever, or nearly.")
    if math.isnan(penrose):
        sentences.append("No Penrose figure: it needs the time since each renewal, or an installation date.")
    if figures.with_repairs and model.block.downtime_cost_per_hour is None:
        sentences.append("No lost production: the system has no downtime_cost_per_hour.")
    return " ".join(sentences)


def component_reason(row: PartFacts) -> str | None:
    sentences = [f"{text}." for applies, text in CAVEATS if applies(row)]
    sentences += _assumed_repairs([row])
    if on_fault_clock(row):
        sentences.append("Its Penrose factor is on the TTFE clock, D exp(-t / MTTF).")
    return " ".join(sentences) or None


def named(names: Iterable[str]) -> str:
    return first_few(list(dict.fromkeys(names)), MAX_NAMED)


def _caveats(rows: list[PartFacts]) -> Iterator[str]:
    for applies, text in CAVEATS:
        if names := named(label(row) for row in rows if applies(row)):
            yield f"{text}: {names}."


def _assumed_repairs(rows: list[PartFacts]) -> Iterator[str]:
    if names := named(f"{label(row)} {row.repair_hours:,.1f} hours" for row in rows if row.repair_is_assumed):
        yield f"Repair time assumed to be the mean of the asset's other parts (set failure_downtime_hours): {names}."


def _methods(figures: Dependability) -> Iterator[str]:
    if why := figures.why_reliability_simulated:
        yield f"Reliability is simulated, and there is no MTTF, because {why}."
    else:
        yield "Reliability is by equation."
    if why := figures.why_not_with_repairs:
        yield f"The mission is not simulated with repairs: {why}. Check the lives and their units."
    if figures.long_run is None:
        return
    why = figures.why_long_run_simulated
    yield f"Long-run availability is simulated, because {why}." if why else "Long-run availability is by equation."
    if math.isnan(figures.long_run.mtbf):
        yield "No MTBF: the long run showed no outage, so go by the bounds."
    if mission := figures.with_repairs:
        lowest = 1 - (figures.long_run.unavailability_upper if why else figures.long_run.unavailability)
        highest = 1 - (figures.long_run.unavailability_lower if why else figures.long_run.unavailability)
        if mission.availability.lower > highest or mission.availability.upper < lowest:
            side = "above" if mission.availability.lower > highest else "below"
            yield f"The mission's availability is {side} the long run's, as it starts from today's ages and faults."
        else:
            yield "The mission's availability agrees with the long run's within sampling error."


def _sampling(figures: Dependability) -> Iterator[str]:
    runs = {"without repairs": figures.without_repairs, "with repairs": figures.with_repairs}
    for how, run in runs.items():
        if run and run.outages_seen == 0:
            yield f"No outage came in {run.missions:,} missions {how}, so half of one is counted: go by the bounds."
    if not figures.converged:
        yield "A simulation reached max_simulated_events before it was as tight as asked: see its bounds."
