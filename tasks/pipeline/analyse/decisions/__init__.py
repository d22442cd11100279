"""From fitted lives to replacement decisions, due dates and a forecast."""

from wearout.tasks.pipeline.analyse.context import Analysis
from wearout.tasks.pipeline.analyse.decisions.beliefs import form_beliefs
from wearout.tasks.pipeline.analyse.decisions.consistency import at_odds_with_records
from wearout.tasks.pipeline.analyse.decisions.curves import store_cost_curves
from wearout.tasks.pipeline.analyse.decisions.groups import read_groups
from wearout.tasks.pipeline.analyse.decisions.intervals import recommend_intervals
from wearout.tasks.pipeline.analyse.decisions.models import choose_life_models
from wearout.tasks.pipeline.analyse.decisions.outlook import store_outlook
from wearout.tasks.pipeline.analyse.decisions.policies import compare_policies


def decide_replacements(analysis: Analysis) -> None:
    """Fill `life_models`, `pm_policies`, `pm_intervals`, `pm_cost_curves`, `pm_schedule` and `forecast`."""
    groups = read_groups(analysis)
    beliefs = form_beliefs(analysis, groups)
    models = choose_life_models(analysis, groups, beliefs)
    at_odds = at_odds_with_records(analysis, groups, beliefs, models)
    plain = groups.plain.where(groups.plain.known | (beliefs.evidence != "assumed"), models)
    optima = compare_policies(analysis, groups, plain)
    advice = recommend_intervals(analysis, groups, beliefs, models, optima, at_odds)
    store_cost_curves(analysis, groups, plain, advice)
    store_outlook(analysis, groups, beliefs, models, advice.interval, at_odds)
