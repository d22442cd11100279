"""Lives with a `stress`: which are accelerated tests, what those show, and which cannot be used."""

import numpy as np

from reliability_core.fitting.accelerated import LOWEST_STRESS, AcceleratedStudy, StressedLives, study_accelerated
from reliability_core.fitting.study import FitSpec
from reliability_core.thresholds import STRONG_EVIDENCE
from wearout.sql import query
from wearout.tasks.foundations.figures import counted, number
from wearout.tasks.pipeline.analyse.fits.accelerated import NO_MAXIMUM, store_estimates, store_levels
from wearout.tasks.pipeline.analyse.fits.groups import as_lives, spec_of
from wearout.tasks.pipeline.analyse.workspace import Workspace

# A test is fitted alone, so a batch only has to be worth sending to a worker.
GROUPS_IN_A_BATCH = 20


def set_stressed_lives_apart(work: Workspace) -> None:
    """Keep them out of MTBF, fit each accelerated test, and leave out those that nothing carries to service."""
    if not work.db.execute("select 1 from named_lifetimes where stress is not null limit 1").fetchall():
        work.db.execute(
            "create table stress_notes as select group_id, 0::DOUBLE as unused_failures, null::VARCHAR as note "
            "from components"
        )
        store_estimates(work, {}, {})
        return
    rules = [group.accelerated for group in work.group_settings()]
    columns = {
        "group_id": np.arange(len(rules)),
        "use_stress": np.array([rule and rule.use_stress for rule in rules], float),
        "lowest_stress": np.array([rule and LOWEST_STRESS[rule.model] for rule in rules], float),
    }
    work.store("stress_rules", columns)
    work.make("stresses/stressed_lives")
    work.make("stresses/components_in_service")
    work.db.execute("drop table components; alter table components_in_service rename to components")

    spec = spec_of(work)
    tests = _read_tests(work, spec)
    inputs = list(tests.values())
    batches = [(inputs[start : start + GROUPS_IN_A_BATCH],) for start in range(0, len(inputs), GROUPS_IN_A_BATCH)]
    results = work.map_batches(study_accelerated, batches) if batches else []
    studies = dict(zip(tests, (study for batch in results for study in batch), strict=True))
    store_levels(work, tests, studies)
    relied_on = _judge_tests(work, tests, studies, spec)
    store_estimates(work, tests, relied_on)
    work.db.execute("""
        update lives set used = false, reason = coalesce(unusable, why_unused)
        from stressed_lives join stress_notes using (group_id)
        where lives.life_id = stressed_lives.life_id and coalesce(unusable, why_unused) is not null""")


def _read_tests(work: Workspace, spec: FitSpec) -> dict[int, StressedLives]:
    columns = work.arrays(query("stresses/lives_of_tests"))
    lives, tests = as_lives(work, columns), {}
    for group in np.unique(lives.group).tolist():
        if rule := work.group_settings()[group].accelerated:
            own, stress = lives.take(np.array([group])), columns["stress"][lives.segments.rows(np.array([group]))]
            tested, asked = ~np.isnan(stress), (spec.granted[group], spec.fixed_shape[group])
            stress = np.where(tested, stress, rule.use_stress)
            tests[group] = StressedLives(own, stress, tested, rule.model, rule.use_stress, *asked)
    return tests


def _judge_tests(
    work: Workspace, tests: dict[int, StressedLives], studies: dict[int, AcceleratedStudy], spec: FitSpec
) -> dict[int, AcceleratedStudy]:
    """Make `stress_notes`, with a row for each group. Returns the studies that a fit is to rest on."""
    notes, groups = _notes_on_uncarried_stress(work), range(spec.distribution.size)
    unused, unused_failures = {}, np.zeros(len(groups))
    for group, test in tests.items():
        if np.isnan(studies[group].chosen.scale):
            unused[group] = NO_MAXIMUM
        elif not np.isnan(spec.fixed_scale[group]):
            unused[group] = "The accelerated test is not used, as the life is fixed."
        elif test.lives.where(~test.tested).failures[0] >= STRONG_EVIDENCE:
            unused[group] = "The accelerated test is not used, as there are failures enough in service."
        unused_failures[group] = test.lives.where(test.tested).failures[0] if group in unused else 0
        notes[group] = f"{unused.get(group) or _describe(test, studies[group])} {notes.get(group, '')}".strip()
    columns = {"group_id": np.array(groups, int), "unused_failures": unused_failures}
    words = {"note": list(map(notes.get, groups)), "why_unused": list(map(unused.get, groups))}
    work.store("stress_notes", columns | words, note="VARCHAR", why_unused="VARCHAR")
    return {group: study for group, study in studies.items() if group not in unused}


def _describe(test: StressedLives, study: AcceleratedStudy) -> str:
    fit = study.chosen
    law = "Arrhenius, {} eV" if test.model == "arrhenius" else "inverse power {}"
    note = (
        f"Rests on an accelerated test ({law.format(number(fit.coefficient))}), carried to a stress of"
        f" {test.use_stress:g}; that holds only if parts fail the same way there."
    )
    if fit.coefficient < 0:
        note += " Life grows with stress in this test, which is unusual: check the stress column."
    if test.distribution not in ("auto", fit.distribution):
        note += f" A test cannot be fitted with {test.distribution}."
    return note


def _notes_on_uncarried_stress(work: Workspace) -> dict[int, str]:
    notes = {}
    for group, asset_class, component, stress, rows in work.db.execute(query("stresses/uncarried_stresses")).fetchall():
        if not rows:
            notes[group] = f"Every life is at a stress of {stress:g}."
            continue
        test = work.group_settings()[group].accelerated
        cause = (
            f"the {test.model} model needs a stress above {LOWEST_STRESS[test.model]:g}"
            if test
            else 'lives at different stresses need a setting such as accelerated = { model = "power", use_stress = 10 }'
        )
        notes[group] = f"Left out {counted(rows, 'row')} with a stress: {cause}."
        work.notice("warning", "accelerated", f"{asset_class}, {component}: {notes[group]}")
    return notes
