"""From the life model to replacement decisions."""

from wearout.tasks.pipeline.analyse.decisions.curves import store_cost_curves
from wearout.tasks.pipeline.analyse.decisions.groups import GROUP_TABLES, read_groups
from wearout.tasks.pipeline.analyse.decisions.intervals import recommend_intervals
from wearout.tasks.pipeline.analyse.decisions.policies import compare_policies
from wearout.tasks.pipeline.analyse.decisions.practice import describe_practice
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "decisions",
    reads=f"{GROUP_TABLES} life_posteriors findings textbook_fits",
    writes="advised_intervals pm_policies pm_cost_curves model_checks inspection_advice",
)
def decide_replacements(work: Workspace) -> None:
    """Give each group its interval and its verdict, beside each policy's textbook optimum."""
    groups = read_groups(work)
    advice = recommend_intervals(work, groups, compare_policies(work, groups))
    store_cost_curves(work, groups, advice)


STAGES = (describe_practice, decide_replacements)
