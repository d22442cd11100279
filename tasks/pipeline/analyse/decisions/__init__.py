"""From fitted lives to replacement decisions."""

from wearout.tasks.pipeline.analyse.decisions.checks import check_models
from wearout.tasks.pipeline.analyse.decisions.curves import store_cost_curves
from wearout.tasks.pipeline.analyse.decisions.field import study_field_lives
from wearout.tasks.pipeline.analyse.decisions.groups import read_groups
from wearout.tasks.pipeline.analyse.decisions.intervals import recommend_intervals
from wearout.tasks.pipeline.analyse.decisions.models import choose_life_models
from wearout.tasks.pipeline.analyse.decisions.policies import compare_policies
from wearout.tasks.pipeline.analyse.decisions.posteriors import form_posteriors
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "decisions",
    reads="assets lives components exposures plain_fits plain_candidates service_lives tested_lives plan_intervals",
    writes="""fits fit_candidates life_models pm_policies advised_intervals pm_cost_curves advice_basis model_checks
        findings inspection_advice""",
)
def decide_replacements(work: Workspace) -> None:
    """Choose each group's life model and interval. `advice_basis` holds what later stages need of the grounds."""
    with work.room_for_arrays():
        groups = read_groups(work)
        field = study_field_lives(work, groups)
        posteriors = form_posteriors(work, groups, field)
        models = choose_life_models(work, groups, posteriors, field)
        checks = check_models(work, groups, posteriors, models, field)
        plain = groups.plain.where(groups.plain.known | (posteriors.evidence != "assumed"), models)
        optima = compare_policies(work, groups, plain)
        advice = recommend_intervals(work, groups, posteriors, models, optima, field, checks)
        store_cost_curves(work, groups, plain, advice)
    basis = {name: getattr(groups, name) for name in ("group_id", "practice", "mtbf", "booked_only", "many_unplaced")}
    basis |= {"aged_failures": posteriors.failures, "at_odds": checks[0].failed}
    basis |= {"other_work_shape": field.other_work.shape, "other_work_scale": field.other_work.scale}
    work.store("advice_basis", basis, practice="VARCHAR")


STAGES = (decide_replacements,)
