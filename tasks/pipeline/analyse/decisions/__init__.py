"""From fitted lives to replacement decisions."""

from wearout.tasks.pipeline.analyse.decisions.curves import store_cost_curves
from wearout.tasks.pipeline.analyse.decisions.groups import read_groups
from wearout.tasks.pipeline.analyse.decisions.intervals import recommend_intervals
from wearout.tasks.pipeline.analyse.decisions.models import check_against_records, choose_life_models
from wearout.tasks.pipeline.analyse.decisions.policies import compare_policies
from wearout.tasks.pipeline.analyse.decisions.posteriors import form_posteriors
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "decisions",
    reads="assets lives components exposures plain_fits plain_candidates service_lives tested_lives",
    writes="fits fit_candidates life_models pm_policies advised_intervals pm_cost_curves advice_basis",
)
def decide_replacements(work: Workspace) -> None:
    """Choose each group's life model and interval. `advice_basis` holds what later stages need of the grounds."""
    with work.room_for_arrays():
        groups = read_groups(work)
        posteriors = form_posteriors(work, groups)
        models = choose_life_models(work, groups, posteriors)
        at_odds = check_against_records(work, groups, posteriors, models)
        plain = groups.plain.where(groups.plain.known | (posteriors.evidence != "assumed"), models)
        optima = compare_policies(work, groups, plain)
        advice = recommend_intervals(work, groups, posteriors, models, optima, at_odds)
        store_cost_curves(work, groups, plain, advice)
    basis = {name: getattr(groups, name) for name in ("group_id", "practice", "mtbf", "booked_only", "many_unplaced")}
    work.store("advice_basis", basis | {"aged_failures": posteriors.failures, "at_odds": at_odds}, practice="VARCHAR")


STAGES = (decide_replacements,)
