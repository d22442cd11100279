"""`pm_intervals`: the advice, with the engineers' word on it."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("approval", reads="advised_intervals", writes="pm_intervals")
def apply_approvals(work: Workspace) -> None:
    """`working_interval` is what due dates follow."""
    work.make("review/pm_intervals")
