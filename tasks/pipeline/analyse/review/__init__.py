"""What engineers have decided: costs, corrections, a glossary, plans and approvals."""

from wearout.tasks.pipeline.analyse.review.approval import apply_approvals
from wearout.tasks.pipeline.analyse.review.corrections import correct_orders
from wearout.tasks.pipeline.analyse.review.costs import list_engineer_costs
from wearout.tasks.pipeline.analyse.review.frequent_terms import list_frequent_terms
from wearout.tasks.pipeline.analyse.review.plans import read_plans

STAGES = (list_engineer_costs, correct_orders, list_frequent_terms, read_plans, apply_approvals)
