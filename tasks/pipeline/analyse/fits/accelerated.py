"""Accelerated life tests: lives with a `stress`, carried to the stress in service."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from reliability_core.arrays import FloatArray
from reliability_core.fitting.accelerated import LOWEST_STRESS, AcceleratedStudy, StressedLives, study_accelerated
from reliability_core.fitting.choice import STRONG_EVIDENCE
from reliability_core.fitting.study import FitSpec
from reliability_core.lives import Lives
from wearout.sql import query
from wearout.tasks.foundations.figures import counted, figure
from wearout.tasks.foundations.tables.fits import ACCELERATED_FITS
from wearout.tasks.pipeline.analyse.fits.groups import UsedLives, store_by_group
from wearout.tasks.pipeline.analyse.workspace import Workspace

GROUPS_IN_A_BATCH = 20
NO_MAXIMUM = "The accelerated test has no finite maximum: it needs failures at two stresses or more."


@dataclass(frozen=True, eq=False)
class Carried:
    """The lives to fit, with each tested age turned into its equal at the use stress."""

    lives: Lives
    failure_mode: pa.ChunkedArray
    spec: FitSpec
    studies: dict[int, AcceleratedStudy]
    """Of the groups whose fit rests on a test."""
    notes: dict[int, str]
    """A sentence for each group that has lives with a stress."""
    failures_left_out: FloatArray
    """For each group, those of a test that its fit does not use."""


def set_stressed_lives_apart(work: Workspace) -> None:
    """Keep them out of MTBF, and leave out those that nothing can carry to service."""
    tests = [group.accelerated for group in work.group_settings()]
    rules = {
        "group_id": pa.array(range(len(tests)), pa.int64()),
        "use_stress": pa.array([test and test.use_stress for test in tests], pa.float64()),
        "lowest_stress": pa.array([test and LOWEST_STRESS[test.model] for test in tests], pa.float64()),
    }
    work.db.register("stress_rules", pa.table(rules))
    work.db.execute(query("fits/stresses"))
    work.db.unregister("stress_rules")


def carry_to_use_stress(work: Workspace, used: UsedLives, spec: FitSpec) -> Carried:
    """Fit each test, and fill `accelerated_fits` and `tested_lives`."""
    lives, notes = used.lives, _notes_on_uncarried_stress(work, used)
    tests = {}
    for group in np.unique(lives.group[used.from_test]).tolist():
        if test := work.group_settings()[group].accelerated:
            rows = lives.segments.rows(np.array([group]))
            stress = np.where(used.from_test[rows], used.stress[rows], test.use_stress)
            wish = spec.granted[group], spec.fixed_shape[group]
            own = lives.take(np.array([group]))
            tests[group] = StressedLives(own, stress, used.from_test[rows], test.model, test.use_stress, *wish)
    inputs = list(tests.values())
    batches = [(inputs[start : start + GROUPS_IN_A_BATCH],) for start in range(0, len(inputs), GROUPS_IN_A_BATCH)]
    results = work.map_batches(study_accelerated, batches) if batches else []
    studies = dict(zip(tests, (study for batch in results for study in batch), strict=True))
    _store_tests(work, tests, studies)
    if not tests:
        return Carried(lives, used.failure_mode, spec, {}, notes, np.zeros(lives.groups))

    unused = {}
    factor, distribution, relied_on = np.where(used.from_test, np.nan, 1.0), spec.distribution.copy(), {}
    for group, test in tests.items():
        fit = studies[group].chosen
        if np.isnan(fit.scale):
            note = NO_MAXIMUM
        elif not np.isnan(spec.fixed_scale[group]):
            note = "The accelerated test is not used, as the life is fixed."
        elif test.lives.where(~test.tested).failures[0] >= STRONG_EVIDENCE:
            note = "The accelerated test is not used, as there are failures enough in service."
        else:
            factor[lives.segments.rows(np.array([group]))] = fit.acceleration_factor(test.stress)
            distribution[group], relied_on[group] = fit.distribution, studies[group]
            note = _describe(test, studies[group])
        if group not in relied_on:
            unused[group] = note
        notes[group] = f"{note} {notes.get(group, '')}".strip()
    _leave_out(work, unused)
    kept = np.isfinite(factor) & (factor > 0)
    scaled = replace(lives, **{name: getattr(lives, name) * factor for name in ("age", "entry_age", "age_lower")})
    spec, left_out = replace(spec, distribution=distribution), lives.where(~kept).failures
    return Carried(scaled.where(kept), used.failure_mode.filter(pa.array(kept)), spec, relied_on, notes, left_out)


def _leave_out(work: Workspace, reasons: dict[int, str]) -> None:
    """Mark the tested lives of these groups as not used, here or in decisions."""
    for reason in set(reasons.values()):
        groups = [group for group in reasons if reasons[group] == reason]
        chosen = "group_id in (select unnest($1::BIGINT[]))"
        work.db.execute(f"delete from tested_lives where {chosen}", [groups])
        work.db.execute(
            f"update lives set used = false, reason = $2 where used and stress is not null and {chosen}",
            [groups, reason],
        )


def _describe(test: StressedLives, study: AcceleratedStudy) -> str:
    fit = study.chosen
    law = "Arrhenius, {} eV" if test.model == "arrhenius" else "inverse power {}"
    note = (
        f"Rests on an accelerated test ({law.format(figure(fit.coefficient))}), carried to a stress of"
        f" {test.use_stress:g}; that holds only if parts fail the same way there."
    )
    if fit.coefficient < 0:
        note += " Life grows with stress in this test, which is unusual: check the stress column."
    if test.distribution not in ("auto", fit.distribution):
        note += f" A test cannot be fitted with {test.distribution}."
    return note


def _notes_on_uncarried_stress(work: Workspace, used: UsedLives) -> dict[int, str]:
    lives, as_they_stand = used.lives, ~np.isnan(used.stress) & ~used.from_test
    stress = lives.segments.max(np.where(as_they_stand, used.stress, -np.inf))
    notes = {int(g): f"Every life is at a stress of {stress[g]:g}." for g in np.flatnonzero(np.isfinite(stress))}
    for group, asset_class, component, rows in work.db.execute(
        "select group_id, asset_class, component, count(*) from stressed_lives join components using (group_id)"
        " where unusable is not null group by all order by group_id"
    ).fetchall():
        test = work.group_settings()[group].accelerated
        cause = (
            f"the {test.model} model needs a stress above {LOWEST_STRESS[test.model]:g}"
            if test
            else 'lives at different stresses need a setting such as accelerated = { model = "power", use_stress = 10 }'
        )
        notes[group] = f"Left out {counted(rows, 'row')} with a stress: {cause}."
        work.notice("warning", "accelerated", f"{asset_class}, {component}: {notes[group]}")
    return notes


def _store_tests(work: Workspace, tests: dict[int, StressedLives], studies: dict[int, AcceleratedStudy]) -> None:
    work.db.execute(
        "create or replace table tested_lives (group_id BIGINT, failures DOUBLE, shape DOUBLE, scale DOUBLE,"
        " log_shape_sd DOUBLE, log_scale_sd DOUBLE, correlation DOUBLE)"
    )
    rows = []
    for group, test in tests.items():
        fit, alone = studies[group].chosen, studies[group].test_alone
        if np.isfinite(alone.scale):
            errors = np.sqrt(np.diag(alone.covariance))
            correlation = alone.covariance[0, 1] / errors.prod() if errors[0] else 0.0
            figures = test.lives.where(test.tested).failures[0], alone.shape, alone.scale, *errors, correlation
            work.db.execute("insert into tested_lives values (?, ?, ?, ?, ?, ?, ?)", [group, *map(float, figures)])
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
