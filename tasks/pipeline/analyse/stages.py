"""Every stage of the analysis. Their order follows from what each reads and writes, not from this list."""

from wearout.tasks.pipeline.analyse import (
    budget,
    decisions,
    facts,
    faults,
    fits,
    history,
    life_model,
    lives,
    records,
    review,
    schedule,
    spares,
    spend,
    systems,
    worsening,
    year_plan,
)
from wearout.tasks.pipeline.analyse.graph import Graph

PACKAGES = (
    records,
    review,
    lives,
    facts,
    worsening,
    fits,
    life_model,
    decisions,
    schedule,
    faults,
    systems,
    history,
    spend,
    budget,
    spares,
    year_plan,
)
GRAPH = Graph(*(stage for package in PACKAGES for stage in package.STAGES))
