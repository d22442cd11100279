"""Fit on the records before a cutoff, and score against what followed. Nothing in the site is changed."""

from contextlib import closing
from dataclasses import dataclass
from datetime import datetime

from wearout.tasks.commands.backtest.calibration import Calibration, calibrate
from wearout.tasks.commands.backtest.counts import GroupCount, compare_counts
from wearout.tasks.commands.backtest.holdout import read_holdout
from wearout.tasks.commands.backtest.ranking import score_ranking
from wearout.tasks.commands.backtest.training import read_training
from wearout.tasks.commands.dry_run import loaded_copy
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.stages import GRAPH
from wearout.tasks.pipeline.analyse.workspace import Workspace

TRAINING_READS = "lives components life_models asset_models parts_in_service pm_schedule named_inspections risk_ranking"
HOLDOUT_READS = (
    "assets events lives components asset_clock metered_assets named_inspections fault_ends inspected_series"
)


@dataclass(frozen=True)
class Backtest:
    cutoff: datetime
    end: datetime
    """Both in the site's time zone."""
    groups: list[GroupCount]
    unscored_failures: int
    """Later failures of new assets, or of groups that had no life model at the cutoff."""
    calibration: Calibration
    ranking: list[str]
    notes: list[str]


def run_backtest(site: Site, cutoff: datetime, as_of: datetime) -> Backtest:
    """Both moments are in UTC. The inbox is loaded into a copy of the warehouse, so the site stays as it was."""
    with loaded_copy(site) as (warehouse, loaded):
        then, now = (Analysis(GRAPH, site, moment, warehouse=warehouse) for moment in (cutoff, as_of))
        with (
            closing(then.db),
            closing(now.db),
            then.reading(*TRAINING_READS.split()) as before,
            now.reading(*HOLDOUT_READS.split()) as after,
        ):
            return _score(before, after, list(loaded.warnings))


def _score(before: Workspace, after: Workspace, notes: list[str]) -> Backtest:
    site = before.site
    training = read_training(before)
    holdout = read_holdout(training, before.as_of, after)
    ranking = score_ranking(before, after)
    groups = compare_counts(training, holdout)
    if not groups and not before.has_rows("named_inspections"):
        span = "select min(occurred_at), max(occurred_at) from events where work_type = 'failure'"
        [(first, last)] = after.db.execute(span).fetchall()
        if first is None:
            raise WearoutError(f"{site.root} has no dated failures to backtest. Put work orders in its inbox.")
        raise WearoutError(
            f"Nothing can be scored from {site.day(before.as_of)}: a backtest needs failures before the cutoff and"
            f" records after it. Choose a --cutoff between {site.day(first)} and {site.day(last)}."
        )
    if before.db.execute("from lives where asset_id is null limit 1").fetchall():
        notes.append(
            "Lifetimes files have no dates, so they were all used. Any that came after the cutoff flatter the score."
        )
    if any(settings.fixed or settings.assumed for settings in before.group_settings()):
        notes.append("`fixed` and `assumed` lives were used as set. Any chosen with hindsight flatter the score.")
    unscored = holdout.all_failures - sum(group.actual for group in groups)
    calibration = calibrate(training, holdout, site.settings.site.horizon_days)
    return Backtest(site.local(before.as_of), site.local(holdout.end), groups, unscored, calibration, ranking, notes)
