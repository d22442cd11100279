"""`life_model_checks`: each group's model against its own record."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.life_model.checks import far_apart
from reliability_core.life_model.estimate import LifeModel
from reliability_core.life_model.part_lives import PartLives
from reliability_core.thresholds import OWN_EVIDENCE, POOR_FIT_DISTANCE, POOR_FIT_P_VALUE, RECENT_COUNT_RATIO
from wearout.tasks.foundations.figures import number
from wearout.tasks.pipeline.analyse.life_model.inputs import Inputs
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

WORDING = {
    "failure_count": "The lives of known age suggest {expected} failures in the records, which hold {observed}.",
    "fit": "The fitted survival is at most {observed} from the recorded one, where {expected} is allowed.",
    "forecast": "The life model expects {expected} failures in the last two years of records, which hold {observed}.",
    "saving": "The saving would be {expected} a year, and the records show a spend of {observed} a year.",
}


@dataclass(frozen=True)
class Check:
    """One value for each group. `expected` is NaN where the check does not apply."""

    name: str
    expected: FloatArray
    observed: FloatArray
    is_off: BoolArray

    @property
    def applies(self) -> BoolArray:
        return np.isfinite(self.expected + self.observed)

    def rows(self) -> Columns:
        groups = np.flatnonzero(self.applies)
        expected, observed = self.expected[groups], self.observed[groups]
        words = [
            WORDING[self.name].format(expected=number(e), observed=number(o))
            for e, o in zip(expected, observed, strict=True)
        ]
        columns = {"group_id": groups, "check": np.full(groups.size, self.name), "passed": ~self.is_off[groups]}
        return columns | {"expected": expected, "observed": observed, "reason": np.array(words, dtype=str)}


@quiet
def store_checks(work: Workspace, inputs: Inputs, model: LifeModel) -> None:
    """For the models that rest on a group's own lives. Each count is of the failures that name the part."""
    facts, groups = model.facts, inputs.groups
    own = (facts.recorded_failures > 0) & np.isin(model.baseline.evidence, OWN_EVIDENCE)
    unaged, allowed = model.unknown_age_counts
    rest = unaged + facts.unplaced_failures
    expected = np.where(own, facts.recorded_failures - rest + np.clip(rest, *allowed), np.nan)

    distance = np.where(own & model.is_textbook & np.isfinite(groups["fit_p_value"]), POOR_FIT_DISTANCE, np.nan)
    poor = (groups["fit_p_value"] < POOR_FIT_P_VALUE) & (groups["ks_distance"] > distance)

    recent, since = _recent(model, model.lives)
    forecast = np.clip(recent.failures, *model.expected_failures(recent, since))
    recorded = (_recent(model, inputs.lives)[0] if model.shared_failures.any() else recent).failures
    is_off = far_apart(forecast, recent.failures, RECENT_COUNT_RATIO)
    forecast = np.where(own & (forecast > 0), np.maximum(forecast + recorded - recent.failures, 0), np.nan)
    checks = (
        Check("failure_count", expected, facts.recorded_failures, far_apart(expected, facts.recorded_failures)),
        Check("fit", distance, groups["ks_distance"], poor),
        Check("forecast", forecast, recorded, is_off),
    )
    rows = [check.rows() for check in checks]
    work.store("life_model_checks", {name: np.concatenate([each[name] for each in rows]) for name in rows[0]})


def _recent(model: LifeModel, lives: PartLives) -> tuple[PartLives, FloatArray]:
    """The observed lives of today's design that reach into the last two years, and their ages as those began."""
    since = lives.recent_from
    lives = lives.where(lives.is_recent & ~(lives.started < model.effects.changed_at[lives.group]))
    share_before = np.nan_to_num((since[lives.group] - lives.started) / (lives.ended - lives.started), neginf=0.0)
    return lives, np.maximum(lives.entry_age, lives.age * share_before)
