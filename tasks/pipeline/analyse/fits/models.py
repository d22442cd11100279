"""Each group's life model, with its candidates and the numbers behind its plots."""

import numpy as np

from reliability_core.arrays import FloatArray, TextArray, floats
from reliability_core.fitting.no_failures import mean_life_at_least, mtbf_at_least
from reliability_core.fitting.plots import MOST_POINTS
from reliability_core.fitting.study import study_lives
from wearout.sql import query
from wearout.tasks.foundations.tables.fits import FIT_BANDS, FIT_CANDIDATES, FIT_POINTS, FITS
from wearout.tasks.pipeline.analyse.fits.accelerated import UseStressLives
from wearout.tasks.pipeline.analyse.fits.groups import BATCH_ROWS, end_to_end, first_that_holds, store_by_group
from wearout.tasks.pipeline.analyse.fits.wording import evidence, explain_fit, within_reach
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace


def fit_models(work: Workspace, carried: UseStressLives) -> Columns:
    """Fill `textbook_candidates`, `fit_points` and `fit_bands`. Returns the fitted columns of `fits`."""
    batches = carried.lives.batches(BATCH_ROWS) or [np.arange(0)]
    studies = work.map_batches(study_lives, ((carried.lives.take(b), carried.spec.take(b)) for b in batches))
    findings, candidates, points, band = (
        end_to_end([getattr(study, part) for study in studies], batches)
        for part in ("findings", "candidates", "points", "band")
    )
    tested = np.isin(findings["group"], carried.estimates["group_id"])
    if tested.any():
        # Bounds from carried ages would take the acceleration as known, so the test's own replace them.
        for name in carried.estimates.keys() - {"group_id", "distribution"}:
            findings[name][carried.estimates["group_id"]] = carried.estimates[name]
        of_tests, others = work.arrays("from test_bands"), ~tested[band["group"]]
        band = {name: np.append(values[others], of_tests[name]) for name, values in band.items()}

    blank, by_rank = np.isnan(candidates["scale"]), candidates["method"] != "mle"
    candidates["reason"] = first_that_holds(
        (blank & by_rank, "A line needs failures at two ages, and a life that was watched from new."),
        (blank, "The likelihood has no finite maximum."),
        (np.isnan(candidates["log_likelihood"]), "Some of the lives are impossible under this line."),
        (np.isnan(candidates["aicc"]), "Too few lives for AICc."),
        (tested[candidates["group"]], "Fitted to the ages carried to the use stress."),
        (candidates["shape_is_fixed"], "The shape is fixed in the settings."),
        ((candidates["distribution"] == "weibull3") & (candidates["threshold"] == 0), "The best threshold is zero."),
    )
    points["reason"] = first_that_holds(
        (np.isnan(points["survival_lower"]), "No life under observation outlasted this age, so there is no interval."),
        (np.isnan(points["plotting_position"]), "Too small a share of a failure to rank."),
        (points["leans_on_fit"], "No life was watched from new, so the fit supplies survival up to the first entry."),
        (tested[points["group"]], "The age is carried to the use stress."),
        (points["thinned"], f"One of {MOST_POINTS} points that stand for more."),
    )
    band["reason"] = first_that_holds(
        (~np.isnan(carried.spec.fixed_scale[band["group"]]) & np.isnan(band["age_lower"]), "The life is fixed."),
        (np.isnan(band["age_lower"] + band["age_upper"]), "The data set no limit on one side."),
    )
    store_by_group(work, FIT_CANDIDATES, candidates, "textbook_candidates")
    store_by_group(work, FIT_POINTS, points)
    store_by_group(work, FIT_BANDS, band)
    return findings | {"accelerated": tested}


def store_fits(work: Workspace, findings: Columns, carried: UseStressLives, trend: TextArray) -> None:
    """Make `textbook_fits`: the columns of `fits`, from each group's own lives alone."""
    spec, settings = carried.spec, work.group_settings()
    facts = work.arrays(query("fits/service_totals"))
    time, observed = floats(facts["operating_time"]), floats(facts["observed_failures"])
    believed_shape = np.array([group.assumed and group.assumed.shape for group in settings], dtype=float)
    known_shape = np.where(np.isnan(spec.fixed_shape), believed_shape, spec.known_shape("weibull"))
    bound_shape = np.where((observed == 0) & (findings["suspensions"] > 0), known_shape, np.nan)
    lower_bound: FloatArray = np.where(
        np.isnan(bound_shape), mtbf_at_least(time, observed), mean_life_at_least(carried.lives, bound_shape)
    )
    columns = findings | facts
    columns |= {
        "failures_left_out": facts["failures_left_out"] + carried.failures_left_out,
        "mtbf": np.where((observed > 0) & (time > 0), time / np.maximum(observed, 1), np.nan),
        "mean_life_at_least": np.where((findings["failures"] == 0) & np.isnan(findings["scale"]), lower_bound, np.nan),
        "bound_shape": bound_shape,
        "mixed_modes": np.array([None if np.isnan(flag) else bool(flag) for flag in findings["mixed_modes"]]),
        "repair": np.where(spec.minimal_repair, "minimal", "renews").astype(object),
        "trend": trend,
        "asked": spec.distribution,
        "fixed_shape": spec.fixed_shape,
    }
    oldest = np.where(
        findings["accelerated"] | findings["given"], np.nan, carried.lives.segments.max(carried.lives.age)
    )
    reached = {name: within_reach(findings[name], oldest) for name in ("mean_life", "b10_life")}
    columns["beyond_data"] = np.isnan(reached["mean_life"]) & ~np.isnan(findings["mean_life"])
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*(v.tolist() for v in columns.values()), strict=True)]
    words = {"evidence": list(map(evidence, rows)), "reason": list(map(explain_fit, rows))}
    store_by_group(work, FITS, columns | reached | words, "textbook_fits")
