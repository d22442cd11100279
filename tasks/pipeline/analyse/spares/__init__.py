"""The spares to hold and to order."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("late_parts", reads="components", writes="stock_levels late_parts")
def find_late_parts(work: Workspace) -> None:
    """The tables are declared, and still empty."""


STAGES = (find_late_parts,)
