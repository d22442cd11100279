"""Whether each group's failures speed up or slow down as its assets age."""

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray, floats
from reliability_core.distributions import Weibull
from reliability_core.fitting.plots import thin
from reliability_core.lives import Lives
from reliability_core.segments import Segments
from reliability_core.thresholds import MODERATE_EVIDENCE
from reliability_core.trends.histories import Histories
from reliability_core.trends.trend import (
    FALSE_DISCOVERY_RATE,
    judge_trends,
    like_age_statistic,
    mean_cumulative_failures,
    study_trends,
    two_sided_p,
)
from wearout.tasks.foundations.tables.fits import TREND_POINTS, TRENDS
from wearout.tasks.pipeline.analyse.backlog import is_backlog
from wearout.tasks.pipeline.analyse.fits.groups import (
    BATCH_ROWS,
    UsedLives,
    end_to_end,
    first_that_holds,
    store_by_group,
)
from wearout.tasks.pipeline.analyse.workspace import Workspace


def look_for_trends(work: Workspace, used: UsedLives, minimal_repair: BoolArray) -> TextArray:
    """Fill `trends` and `trend_points`. Returns each group's trend."""
    work.make("fits/watch_windows", "fits/watched_failures")
    histories, _ = read_histories(work)
    rows = Segments(histories.windows.sum(histories.failures.sizes + 1).astype(np.int64))
    batches = rows.batches(BATCH_ROWS) or [np.arange(0)]
    columns = end_to_end(work.map_batches(study_trends, ((histories.take(b),) for b in batches)), batches)

    # Under minimal repair "no trend" means a constant rate, which is just what Laplace tests.
    statistic = np.where(minimal_repair, columns["laplace"], columns["lewis_robinson"])
    backlog = np.full(statistic.size, is_backlog(work))
    statistic[backlog] = np.nan
    enough = columns["failures"] >= MODERATE_EVIDENCE
    suspected = enough & (two_sided_p(statistic) < FALSE_DISCOVERY_RATE)
    like_age = _compare_at_like_age(work, used, suspected & ~minimal_repair)
    trend, p_value = judge_trends(columns["failures"], statistic, np.where(minimal_repair, statistic, like_age))
    unconfirmed = suspected & (p_value > FALSE_DISCOVERY_RATE)
    columns |= {"assets": histories.windows.sizes, "trend": trend, "p_value": p_value, "like_age_statistic": like_age}
    columns["reason"] = first_that_holds(
        (backlog, "No order is closed, so the older failures are missing."),
        (~enough, f"A test needs {MODERATE_EVIDENCE} failures."),
        (np.isnan(statistic), "The gaps between failures do not vary, so there is nothing to test."),
        (trend == "untested", "Too few lives of known age to tell a trend in the assets from wear in the part."),
        (trend == "worsening", "Failures come faster as the assets age. Replacing the part alone will not cure that."),
        (trend == "improving", "Failures come more slowly as the assets age, so early lives understate today's."),
        (unconfirmed, "Earlier and later parts fail alike at like age: their own ageing explains any change in rate."),
        (suspected, "Among this many tests, a result of this strength can be chance."),
        (np.isnan(columns["crow_amsaa_shape"]), "No sign of a trend. The power-law process has no finite maximum."),
        (enough, "No sign of a trend, so no need to compare lives of like age."),
    ).to_numpy(zero_copy_only=False)
    store_by_group(work, TRENDS, {name: values[columns["failures"] > 0] for name, values in columns.items()})

    described = minimal_repair | np.isin(trend, ["worsening", "improving"])
    process = Weibull(np.where(described, columns["crow_amsaa_shape"], np.nan), columns["crow_amsaa_scale"])
    _store_points(work, histories, np.flatnonzero(described), process)
    return trend


def read_histories(work: Workspace) -> tuple[Histories, IntArray]:
    """Also each window's asset, by its place in order of `asset_id`."""
    windows = work.arrays("select * exclude (asset_id) from watch_windows")
    order = np.argsort(windows.pop("window_no"))
    windows, failures = {name: values[order] for name, values in windows.items()}, work.arrays("from watched_failures")
    by_window = np.argsort(failures["window_no"])
    window, age = failures["window_no"][by_window], floats(failures["clock"])[by_window]
    histories = Histories(
        start=floats(windows["clock_start"]),
        end=floats(windows["clock_end"]),
        units=floats(windows["units"]),
        group=windows["group_id"].astype(np.int64),
        groups=len(work.group_settings()),
        failure_age=age[Segments.of(window, order.size).order(age)],
        failure_window=window,
    )
    return histories, windows["asset_no"]


def _compare_at_like_age(work: Workspace, used: UsedLives, groups: BoolArray) -> FloatArray:
    def dated_lives(batch: IntArray) -> tuple[Lives, FloatArray]:
        lives, began = used.lives.take(batch), used.began[used.lives.segments.rows(batch)]
        dated = np.flatnonzero(~np.isnan(began))
        return lives.where(dated), began[dated]

    chosen, statistic = np.flatnonzero(groups), np.full(groups.size, np.nan)
    batches = [chosen[batch] for batch in Segments(used.lives.segments.sizes[chosen]).batches(BATCH_ROWS)]
    for batch, result in zip(batches, work.map_batches(like_age_statistic, map(dated_lives, batches)), strict=True):
        statistic[batch] = result
    return statistic


def _store_points(work: Workspace, histories: Histories, groups: IntArray, process: Weibull) -> None:
    chosen = histories.take(groups)
    curve = mean_cumulative_failures(chosen)
    rows = thin(curve.segments)
    group, age = groups[curve.group[rows]], curve.age[rows]
    first_watched = chosen.windows.min(chosen.start)[curve.group[rows]]
    fitted = process[group].cumulative_hazard(age) - process[group].cumulative_hazard(first_watched)
    reason = first_that_holds(
        (np.isnan(fitted), "The power-law process has no finite maximum."),
        (first_watched > 0, "Counted from the youngest age at which an asset was observed."),
    )
    columns = {"mean_cumulative_failures": curve.mean[rows], "fitted_cumulative_failures": fitted}
    store_by_group(work, TREND_POINTS, {"group": group, "age": age, "reason": reason} | columns)
