"""What accelerated life tests show, as tables, and their lives carried to the stress in service."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from reliability_core.arrays import FloatArray
from reliability_core.fitting.accelerated import AcceleratedStudy, StressedLives
from reliability_core.fitting.study import FitSpec
from reliability_core.lives import Lives
from wearout.tasks.foundations.tables.fits import ACCELERATED_FITS
from wearout.tasks.pipeline.analyse.fits.groups import UsedLives, end_to_end, spec_of, store_by_group
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

NO_MAXIMUM = "The accelerated test has no finite maximum: it needs failures at two stresses or more."
PRIOR_COLUMNS = ("group_id", "failures", "shape", "scale", "log_shape_sd", "log_scale_sd", "correlation")


@dataclass(frozen=True, eq=False)
class UseStressLives:
    """The lives to fit, with each tested age turned into its equal at the use stress."""

    lives: Lives
    failure_mode: pa.ChunkedArray
    spec: FitSpec
    estimates: Columns
    """`test_estimates`: a row for each group whose fit rests on a test."""
    failures_left_out: FloatArray
    """For each group, those at a stress whose acceleration factor no float can hold."""


def carry_to_use_stress(work: Workspace, used: UsedLives) -> UseStressLives:
    """Multiply each tested age by the acceleration factor of its stress."""
    lives, spec, estimates = used.lives, spec_of(work), work.arrays("from test_estimates")
    if not used.from_test.any():
        return UseStressLives(lives, used.failure_mode, spec, estimates, np.zeros(lives.groups))
    spec.distribution[estimates["group_id"]] = estimates["distribution"]
    levels = work.db.execute("select group_id, stress, acceleration_factor from accelerated_fits").fetchall()
    factors = {(group, stress): factor for group, stress, factor in levels}
    factor, tested = np.ones(lives.age.size), used.from_test
    factor[tested] = [factors[level] or np.nan for level in zip(lives.group[tested], used.stress[tested], strict=True)]
    kept = ~np.isnan(factor)
    scaled = replace(lives, **{name: getattr(lives, name) * factor for name in ("age", "entry_age", "age_lower")})
    failure_mode = used.failure_mode.filter(pa.array(kept))
    return UseStressLives(scaled.where(kept), failure_mode, spec, estimates, lives.where(~kept).failures)


def store_estimates(work: Workspace, tests: dict[int, StressedLives], studies: dict[int, AcceleratedStudy]) -> None:
    """Of the tests in use: `test_estimates` and `test_bands` for the fits, and `tested_lives` for the priors."""
    rows, priors = [], []
    for group, study in studies.items():
        weibull, alone, test = study.weibull, study.test_alone, tests[group]
        row = {"group_id": group, "distribution": study.chosen.distribution, "weibull_shape": weibull.shape}
        row |= {"weibull_scale": weibull.scale, "weibull_b10_life": float(weibull.life.quantile(0.1))}
        for name, bounds in (
            ("b10_life", study.b10),
            ("weibull_shape", study.weibull_shape),
            ("weibull_scale", study.weibull_scale),
            ("weibull_b10_life", study.weibull_b10),
        ):
            row |= {f"{name}_lower": bounds.lower[0], f"{name}_upper": bounds.upper[0]}
        rows.append(row)
        if np.isfinite(alone.scale):
            errors = np.sqrt(np.diag(alone.covariance))
            correlation = alone.covariance[0, 1] / errors.prod() if errors[0] else 0.0
            failures = test.lives.where(test.tested).failures[0]
            priors.append([group, failures, alone.shape, alone.scale, *errors, correlation])
    by_column = np.reshape(priors, (-1, len(PRIOR_COLUMNS))).T
    work.store("tested_lives", dict(zip(PRIOR_COLUMNS, by_column, strict=True)), group_id="BIGINT")
    names = rows[0] if rows else ["group_id"]
    types = dict.fromkeys(names, "DOUBLE") | {"group_id": "BIGINT", "distribution": "VARCHAR"}
    work.store("test_estimates", {name: [row[name] for row in rows] for name in names}, **types)
    if studies:
        work.store(
            "test_bands", end_to_end([study.band for study in studies.values()], [np.array([g]) for g in studies])
        )


def store_levels(work: Workspace, tests: dict[int, StressedLives], studies: dict[int, AcceleratedStudy]) -> None:
    """Fill `accelerated_fits`."""
    rows = []
    for group, test in tests.items():
        fit = studies[group].chosen
        stresses, level = np.unique(np.append(test.stress, test.use_stress), return_inverse=True)
        failures = np.bincount(level[:-1], test.lives.count * test.lives.failed, stresses.size)
        suspensions = np.bincount(level[:-1], test.lives.count * ~test.lives.failed, stresses.size)
        found = not np.isnan(fit.scale)
        rows += [
            {
                "group": group,
                "stress": stress,
                "is_use_stress": bool(stress == test.use_stress),
                "model": test.model,
                "coefficient": fit.coefficient,
                "failures": failures[at],
                "suspensions": suspensions[at],
                "distribution": fit.distribution if found else None,
                "shape": fit.shape,
                "scale": fit.scale / factor,
                "acceleration_factor": factor,
                "reason": None if found else NO_MAXIMUM,
            }
            for at, (stress, factor) in enumerate(zip(stresses, fit.acceleration_factor(stresses), strict=True))
        ]
    if rows:
        store_by_group(work, ACCELERATED_FITS, {name: [row[name] for row in rows] for name in rows[0]})
