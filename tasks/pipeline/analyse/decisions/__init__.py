"""From fitted lives to replacement decisions, due dates and a forecast."""

from wearout.tasks.pipeline.analyse.decisions.consistency import at_odds_with_records
from wearout.tasks.pipeline.analyse.decisions.curves import store_cost_curves
from wearout.tasks.pipeline.analyse.decisions.groups import read_groups
from wearout.tasks.pipeline.analyse.decisions.intervals import recommend_intervals
from wearout.tasks.pipeline.analyse.decisions.models import choose_life_models
from wearout.tasks.pipeline.analyse.decisions.outlook import store_outlook
from wearout.tasks.pipeline.analyse.decisions.policies import compare_policies
from wearout.tasks.pipeline.analyse.decisions.posteriors import form_posteriors
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "decisions",
    reads="assets observed lives components exposures plain_fits plain_candidates service_lives tested_lives",
    writes="""fits fit_candidates life_models pm_policies pm_intervals pm_cost_curves pm_schedule forecast
        forecast_models parts_in_service""",
)
def decide_replacements(work: Workspace) -> None:
    """Fill `life_models`, `pm_policies`, `pm_intervals`, `pm_cost_curves`, `pm_schedule` and `forecast`."""
    work.db.execute("create or replace table fits as from plain_fits")
    work.db.execute("create or replace table fit_candidates as from plain_candidates")
    with work.room_for_arrays():
        groups = read_groups(work)
        posteriors = form_posteriors(work, groups)
        models = choose_life_models(work, groups, posteriors)
        at_odds = at_odds_with_records(work, groups, posteriors, models)
        plain = groups.plain.where(groups.plain.known | (posteriors.evidence != "assumed"), models)
        optima = compare_policies(work, groups, plain)
        advice = recommend_intervals(work, groups, posteriors, models, optima, at_odds)
        store_cost_curves(work, groups, plain, advice)
        store_outlook(work, groups, posteriors, models, advice.interval, at_odds)
