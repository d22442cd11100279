"""`asset_models`: each asset's moving frailty, and its rows of `model_scores`."""

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.life_model.moving_frailty import BreakdownRecord, fit_moving_frailty
from reliability_core.life_model.multipliers.fit import Multipliers
from wearout.sql import query
from wearout.tasks.pipeline.analyse.life_model.explaining import add_scores
from wearout.tasks.pipeline.analyse.workspace import Workspace

OURS, RIVAL = "moving frailty", "90-day faded count"
_ASSETS = """
    create table numbered_assets as
    select row_number() over (order by asset_id) - 1 as asset,
           dense_rank() over (order by asset_class) - 1 as class_no, *
    from assets;
    create table watched_breakdowns as
    select asset, epoch(started_at) / 86400 as day from breakdowns join numbered_assets using (asset_id)
    where started_at > observed_from and started_at <= observed_until"""
"""A breakdown that opens an asset's record says nothing of its rate."""
_ORDERS = """
    select asset, epoch(reported_at) / 86400 as day from corrected_orders join numbered_assets using (asset_id)"""
_TODAY = "select coalesce(epoch(max(records_end)::TIMESTAMP), 0) / 86400 from records_period"


def store_asset_models(work: Workspace, multipliers: Multipliers) -> None:
    work.db.execute(_ASSETS)
    classes = work.arrays("select class_no from numbered_assets order by asset")["class_no"]
    record = BreakdownRecord(
        classes,
        _attribute_ratios(work, multipliers, classes.size),
        *work.arrays("from watched_breakdowns order by all").values(),
        *work.arrays(_ORDERS).values(),
        *work.arrays(query("life_model/watched_spans")).values(),
    )
    [(today,)] = work.db.execute(_TODAY).fetchall()
    frailty = fit_moving_frailty(record, today, work.settings.site.horizon_days)
    rates = {"asset": np.arange(classes.size), "frailty_moves": np.full(classes.size, frailty.found)}
    rates |= {"daily_rate": frailty.daily_rate if frailty.found else frailty.class_rate}
    work.store("asset_rates", rates)
    work.make("life_model/asset_models")
    rows = [vars(score) | {"model": RIVAL if score.is_rival else OURS, "subject": "assets"} for score in frailty.scores]
    add_scores(work, rows)


@quiet
def _attribute_ratios(work: Workspace, multipliers: Multipliers, assets: int) -> FloatArray:
    """For each asset, the mean over its slots of what the attributes make of their rates."""
    of_slot = multipliers.factors[2:].prod(axis=0)
    if (of_slot == 1).all():
        return np.ones(assets)
    asset = work.arrays(
        "select assets.asset from watched_slots join numbered_assets as assets using (asset_id) order by slot"
    )
    return np.nan_to_num(
        np.bincount(asset["asset"], of_slot, assets) / np.bincount(asset["asset"], minlength=assets), nan=1.0
    )
