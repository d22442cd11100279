"""Where the money and the downtime went, and what followed each approved change."""

from wearout.tasks.pipeline.analyse.spend.before_after import compare_before_and_after
from wearout.tasks.pipeline.analyse.spend.totals import add_up_spend

STAGES = (add_up_spend, compare_before_and_after)
