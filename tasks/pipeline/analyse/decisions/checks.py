"""`model_checks`: each group's model and advice against its own record."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.life_model.baseline.consistency import expected_in_records, far_apart
from reliability_core.life_model.distributions import LifeModels
from wearout.sql import query
from wearout.tasks.foundations.figures import figure
from wearout.tasks.pipeline.analyse.decisions.field import Field
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.posteriors import Posteriors
from wearout.tasks.pipeline.analyse.fits.wording import POOR_FIT_P_VALUE
from wearout.tasks.pipeline.analyse.workspace import Workspace

# In a large fleet any misfit is significant, so a fit fails only if its survival is also this far out.
POOR_FIT_DISTANCE = 0.15
# Two years' failures may be out by this ratio, since rates drift.
FORECAST_RATIO = 1.5
WORDING = {
    "failure_count": "The life model expects {expected} failures in the records, which hold {observed}.",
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
    def failed(self) -> BoolArray:
        return self.is_off & np.isfinite(self.expected + self.observed)

    def reason(self, group: int) -> str:
        return WORDING[self.name].format(expected=figure(self.expected[group]), observed=figure(self.observed[group]))


@quiet
def check_models(
    work: Workspace, groups: Groups, posteriors: Posteriors, models: LifeModels, field: Field
) -> list[Check]:
    """The checks of the models that rest on a group's own lives. That of the count comes first."""
    own = (groups.mtbf > 0) & np.isin(posteriors.evidence, ("data", "pooled", "typical"))
    changed_at = field.fit.effects.changed_at
    unaged = work.arrays("select group_id, age from lives where is_observed and not age_known order by all")
    recorded = groups.observed_failures.astype(np.float64)
    expected = expected_in_records(models, groups.fitted_failures, groups.observed_failures, *unaged.values())
    expected[~own | ~np.isnan(changed_at)] = np.nan

    # The plain fit's shortcomings are no matter where the advice does not rest on it.
    allowed = np.where(own & ~field.adjusted & np.isfinite(groups.fit_p_value), POOR_FIT_DISTANCE, np.nan)
    poor = (groups.fit_p_value < POOR_FIT_P_VALUE) & (groups.ks_distance > allowed)

    forecast, recent = _recent_failures(work, models, changed_at)
    forecast[~own | (forecast <= 0)] = np.nan
    return [
        Check("failure_count", expected, recorded, far_apart(expected, recorded)),
        Check("fit", allowed, groups.ks_distance, poor),
        Check("forecast", forecast, recent, far_apart(forecast, recent, FORECAST_RATIO)),
    ]


def store_checks(work: Workspace, groups: Groups, checks: list[Check]) -> None:
    made = [
        (check, group)
        for check in checks
        for group in np.flatnonzero(np.isfinite(check.expected + check.observed)).tolist()
    ]
    columns = groups.names(np.array([group for _, group in made], dtype=np.int64)) | {
        "check": [check.name for check, _ in made],
        "passed": [not check.is_off[group] for check, group in made],
        "expected": [check.expected[group] for check, group in made],
        "observed": [check.observed[group] for check, group in made],
        "reason": [check.reason(group) for check, group in made],
    }
    work.store("model_checks", columns)


def _recent_failures(work: Workspace, models: LifeModels, changed_at: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Expected at the ages that parts really had, and recorded. One of unknown age may be young or of mean age."""
    lives = work.arrays(query("decisions/recent_lives"))
    of_todays_design = ~(lives["started"] < changed_at[lives["group_id"]])
    lives = {name: values[of_todays_design] for name, values in lives.items()}
    group, hazards = lives["group_id"], np.zeros((2, lives["age"].size))
    for rows, life in models.lives(group):
        first, last = lives["first_age"][rows], lives["age"][rows]
        by_age = life.cumulative_hazard(last) - life.cumulative_hazard(first)
        hazards[:, rows] = by_age, np.where(lives["age_known"][rows], by_age, (last - first) / life.mean())
    recorded = np.bincount(group, lives["failed"], changed_at.size).astype(np.float64)
    extremes = np.sort([np.bincount(group, hazard, changed_at.size) for hazard in hazards], axis=0)
    return np.clip(recorded, extremes[0], extremes[1]), recorded
