"""What the next twelve whole months will cost."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("budget_lines", reads="components", writes="budget_lines budget budget_summary budget_scores")
def draw_up_budget(work: Workspace) -> None:
    work.db.execute("""create table budget_lines (month DATE, asset_class VARCHAR, component VARCHAR,
        category VARCHAR, cash_cost DOUBLE, lost_production_cost DOUBLE)""")


STAGES = (draw_up_budget,)
