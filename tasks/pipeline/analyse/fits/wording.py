"""What a row of `fits` rests on, in an engineer's words."""

from collections.abc import Iterator, Mapping
from math import isclose, isfinite, isnan
from typing import Any

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.distributions import DISTRIBUTIONS
from reliability_core.thresholds import MODERATE_EVIDENCE, POOR_FIT_P_VALUE, STRONG_EVIDENCE
from wearout.tasks.foundations.figures import counted, number, percent

Row = Mapping[str, Any]

# From this share of failures with no position, the lives run on past so many of them that the fit is weak evidence.
MANY_UNPLACED = 0.15
# A life of more than this many times the oldest age on record is the curve's, and not the data's.
FARTHEST_REACH = 10
NO_MAXIMUM = "The likelihood has no finite maximum"


def within_reach(life: FloatArray, oldest_age: FloatArray) -> FloatArray:
    return np.where(life > FARTHEST_REACH * oldest_age, np.nan, life)


def evidence(row: Row) -> str:
    if row["distribution"] is None:
        return "none"
    if row["accelerated"]:
        return "accelerated"
    if row["given"]:
        return "fixed"
    if row["failures"] < MODERATE_EVIDENCE or row["unplaced_failures"] >= MANY_UNPLACED * row["observed_failures"] > 0:
        return "weak"
    poor = row["fit_p_value"] < POOR_FIT_P_VALUE or row["mixed_modes"] or row["beyond_data"]
    return "strong" if row["failures"] >= STRONG_EVIDENCE and not poor else "moderate"


def unplaced_warning(unplaced: int, observed: int) -> str:
    """For a group with failures that could not be pinned on one of its positions."""
    share = min(unplaced / max(observed, 1), 1)
    lack = f"The fit lacks {counted(unplaced, 'failure')} ({percent(share)}) with no position named"
    if share < MANY_UNPLACED:
        return f"{lack}, so it slightly overstates life."
    return f"{lack}, so it overstates life and any interval is too long: give those orders a position."


def explain_fit(row: Row) -> str:
    model = _no_model(row) if row["distribution"] is None else _model(row)
    return " ".join([*model, *filter(None, [row["stress_note"]]), *_records(row)])


def why_no_maximum(one_instant: bool) -> str:
    if one_instant:
        return f"{NO_MAXIMUM}: the failures could all be at one age, and no life outlasted it."
    return f"{NO_MAXIMUM}: these ages do not settle a shape."


def shape_meaning(shape: float, lower: float, upper: float) -> str:
    """What a Weibull shape with its bounds says of the way that parts fail."""
    span = f"{'0' if isnan(lower) else number(lower)} to {'any' if isnan(upper) else number(upper)}"
    stated = f"The Weibull shape of {number(shape)} ({span})"
    if lower > 1:
        return f"{stated} shows a failure rate that rises with age."
    if upper < 1:
        return f"{stated} shows a failure rate that falls with age."
    return f"{stated} does not rule out a constant failure rate."


def _no_model(row: Row) -> Iterator[str]:
    if row["failures"] and not isnan(row["fixed_shape"]):
        yield f"With the shape fixed at {row['fixed_shape']:g}, these ages give no finite scale. Check that setting."
        return
    if row["failures"]:
        yield why_no_maximum(row["one_instant"])
        if isnan(row["weibull_shape"]):
            yield "A fixed shape in the settings would give a fit."
        return
    some = row["observed_failures"] or row["failures_left_out"]
    service = f" in {number(row['operating_time'])} {row['age_unit']}" if row["operating_time"] else ""
    yield "No failure can be used, so nothing is fitted." if some else f"No failure{service}, so nothing is fitted."
    if isfinite(bound := row["mean_life_at_least"]):
        basis = "a constant failure rate" if isnan(row["bound_shape"]) else f"a shape of {row['bound_shape']:g}"
        yield f"At {basis}, the mean life is at least {number(bound)} {row['age_unit']} (95% sure)."


def _model(row: Row) -> Iterator[str]:
    name, asked, fixed = DISTRIBUTIONS[row["distribution"]].title, row["asked"], not isnan(row["fixed_shape"])
    if row["given"]:
        yield f"{name}, with the shape and scale fixed in the settings, so there are no bounds."
        return
    if row["repair"] == "minimal":
        name = "Power-law process (repairs leave the age as it was)" if row["distribution"] == "weibull" else name
    yield f"{name}, fitted to {counted(row['failures'], 'failure')} and {counted(row['suspensions'], 'suspension')}."
    if asked == "auto" and row["distribution"] not in ("weibull", "exponential"):
        yield "It fits clearly better than the Weibull."
    elif asked not in ("auto", row["distribution"]):
        cause = "a fixed shape" if fixed and asked == "exponential" else "minimal repair"
        failed = asked == "weibull3" and row["repair"] != "minimal"
        yield "The threshold has no finite maximum." if failed else f"The {asked} setting gives way to {cause}."
    if fixed:
        yield f"The shape is fixed at {row['fixed_shape']:g} in the settings, so it has no bounds."
    if isnan(row["weibull_shape"]):
        yield "The Weibull's likelihood has no finite maximum."
    elif not isclose(row["weibull_shape"], row["fixed_shape"]):
        yield shape_meaning(row["weibull_shape"], row["weibull_shape_lower"], row["weibull_shape_upper"])
    yield from _doubts(row)


def _doubts(row: Row) -> Iterator[str]:
    if row["failures"] < MODERATE_EVIDENCE:
        yield "So few failures are weak evidence: do not decide on this fit alone."
    if row["mixed_modes"]:
        yield "The lives look like a mix of failure modes, which one distribution blurs: fit each mode apart."
    elif row["fit_p_value"] < POOR_FIT_P_VALUE:
        yield "It describes the lives poorly: see the probability plot."
    elif isnan(row["fit_p_value"]):
        few = row["failures"] < STRONG_EVIDENCE
        yield "Too few failures to test the fit." if few else "The ages are too coarse to test the fit."
    if not isfinite(row["mean_life"]):
        yield "Its tail is so long that the mean life is infinite."
    elif row["beyond_data"]:
        yield "Most lives were never seen to end, so no life is given far beyond the oldest age on record."
    if row["distribution"] == "weibull3":
        yield "A fit with a threshold has no bounds of its own."
    elif isnan(row["b10_life_lower"] + row["b10_life_upper"] + row["weibull_scale_lower"] + row["weibull_scale_upper"]):
        yield "A bound is missing where the data set no limit."


def _records(row: Row) -> Iterator[str]:
    if (left_out := row["failures_left_out"] - row["unplaced_failures"]) > 0:
        yield f"The fit leaves out {counted(left_out, 'failure')}; the lives table says why."
    if unplaced := row["unplaced_failures"]:
        yield unplaced_warning(unplaced, row["observed_failures"])
    if isnan(row["mtbf"]) and (row["failures"] or row["given"]):
        yield "MTBF needs a failure in service."
    if row["trend"] in ("worsening", "improving") and row["repair"] != "minimal":
        pace = "faster" if row["trend"] == "worsening" else "more slowly"
        yield (
            f"Failures come {pace} as the assets age, so the lives are not alike: the trends table has the power-law"
            " (Crow-AMSAA) fit."
        )
        if row["trend"] == "worsening":
            yield "Replacing this part will not cure an asset that is getting worse."
