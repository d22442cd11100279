"""The spares to hold and to order."""

from wearout.tasks.pipeline.analyse.spares.levels import set_stock_levels
from wearout.tasks.pipeline.analyse.spares.uses import match_stock

STAGES = (match_stock, set_stock_levels)
