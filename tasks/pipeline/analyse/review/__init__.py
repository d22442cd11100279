"""What engineers have decided: costs, corrections, plans and approvals."""

from wearout.tasks.pipeline.analyse.review.approval import apply_approvals

STAGES = (apply_approvals,)
