"""Assets that fail more than their class explains."""

import numpy as np

from reliability_core.arrays import floats
from reliability_core.distributions import Weibull
from reliability_core.life_model.distributions import LifeModels, equivalent_shape
from reliability_core.trends.bad_actors import BadActors, fair_shares, find_bad_actors
from wearout.sql import query
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.names import UNSPECIFIED
from wearout.tasks.foundations.tables.fits import BAD_ACTORS
from wearout.tasks.pipeline.analyse.fits.trends import read_histories
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "bad_actors",
    reads="assets components watch_windows watched_failures life_models textbook_fits trends",
    writes="bad_actors",
)
def list_bad_actors(work: Workspace) -> None:
    """Each asset's recorded failures, against its share of its class's under the model's baseline."""
    numbered = query("life_model/numbered_assets")
    assets = work.arrays(f"select asset_id, asset_class, class_no, clock from ({numbered}) order by asset_no")
    groups = work.arrays(query("life_model/expected_processes"))
    histories, asset = read_histories(work)
    baseline = LifeModels.pop_from(groups)
    shape = baseline.evaluate(lambda life, _: equivalent_shape(life))
    life = Weibull(shape, baseline.evaluate(lambda life, _: life.age_at_hazard(1.0)))
    share = fair_shares(histories, life, Weibull(groups["process_shape"], groups["process_scale"]))
    found = find_bad_actors(histories, share, asset, assets["class_no"], floats(groups["failure_cost"]))
    component, expected = groups["component"][histories.group[found.worst_window]], found.expected_failures
    columns = vars(found) | {name: assets[name][found.asset] for name in ("asset_id", "asset_class")}
    columns |= {
        "failure_ratio": found.failures / np.where(expected > 0, expected, np.nan),
        "excess_failures": found.failures - expected,
        "component": component,
        "reason": [
            _explain(found, row, component[row], assets["clock"][asset]) for row, asset in enumerate(found.asset)
        ],
    }
    work.store("bad_actors", {column.name: columns[column.name] for column in BAD_ACTORS.columns})


def _explain(found: BadActors, row: int, component: str, clock: str) -> str:
    expected = f"{found.expected_failures[row]:,.1f}" if found.expected_failures[row] else "none"
    reason = f"{counted(found.failures[row], 'failure')} where the rest of its class would have had {expected}."
    if component != UNSPECIFIED:
        own, others = found.component_failures[row], found.component_expected_failures[row]
        reason += f" The largest excess is in {component}: {own:,.0f} against {others:,.1f}."
    reason += " Look for a cause in this asset's duty, installation or repairs."
    if clock == "calendar":
        reason += " Its running hours are not known, so it may simply run more."
    return reason + (" Its cost needs a failure cost for each component." if np.isnan(found.excess_cost[row]) else "")
