"""What the next twelve whole months will cost."""

from wearout.tasks.pipeline.analyse.budget.lines import list_budget_lines
from wearout.tasks.pipeline.analyse.budget.summary import draw_up_budget

STAGES = (list_budget_lines, draw_up_budget)
