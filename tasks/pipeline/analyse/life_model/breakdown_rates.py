"""`asset_models`: each asset's moving frailty, and its rows of `model_scores`."""

import numpy as np

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.life_model.moving_frailty import BreakdownRecord, fit_moving_frailty
from reliability_core.life_model.multipliers.fit import Multipliers
from wearout.sql import query
from wearout.tasks.pipeline.analyse.life_model.explaining import add_scores
from wearout.tasks.pipeline.analyse.life_model.inputs import Inputs
from wearout.tasks.pipeline.analyse.workspace import Workspace

OURS, RIVAL = "moving frailty", "90-day faded count"
_ORDERS = "select asset_no, epoch(reported_at) / 86400 from corrected_orders join numbered_assets using (asset_id)"
_TODAY = "select coalesce(epoch(max(records_end)::TIMESTAMP), 0) / 86400 from records_period"


def store_asset_models(work: Workspace, inputs: Inputs, multipliers: Multipliers) -> None:
    work.make("life_model/watched_breakdowns")
    classes = inputs.assets["class_no"]
    record = BreakdownRecord(
        classes,
        _attribute_ratios(multipliers, inputs.asset_no, classes.size),
        *work.arrays("from watched_breakdowns").values(),
        *work.arrays(_ORDERS).values(),
        *work.arrays(query("life_model/watched_spans")).values(),
    )
    [(today,)] = work.db.execute(_TODAY).fetchall()
    frailty = fit_moving_frailty(record, today, work.settings.site.horizon_days)
    rates = {"asset_no": np.arange(classes.size), "frailty_moves": np.full(classes.size, frailty.found)}
    rates |= {"daily_rate": frailty.daily_rate if frailty.found else frailty.class_rate}
    work.store("asset_rates", rates)
    work.make("life_model/asset_models")
    rows = [vars(score) | {"model": RIVAL if score.is_rival else OURS, "subject": "assets"} for score in frailty.scores]
    add_scores(work, rows)


@quiet
def _attribute_ratios(multipliers: Multipliers, asset_no: IntArray, assets: int) -> FloatArray:
    """For each asset, the mean over its slots of what the attributes make of their rates."""
    of_slot = multipliers.factors[2:].prod(axis=0)
    return np.nan_to_num(np.bincount(asset_no, of_slot, assets) / np.bincount(asset_no, minlength=assets), nan=1.0)
