"""What engineers have decided: costs, corrections, plans and approvals."""

from wearout.tasks.pipeline.analyse.graph import Stage

STAGES: tuple[Stage, ...] = ()
