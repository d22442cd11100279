"""What engineers have decided: costs, corrections, plans and approvals."""

from wearout.tasks.pipeline.analyse.review.approval import apply_approvals
from wearout.tasks.pipeline.analyse.review.corrections import correct_orders
from wearout.tasks.pipeline.analyse.review.costs import list_engineer_costs
from wearout.tasks.pipeline.analyse.review.plans import read_plans

STAGES = (list_engineer_costs, correct_orders, read_plans, apply_approvals)
