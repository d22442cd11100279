"""Assets that fail more than their class explains."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.distributions import Weibull
from reliability_core.segments import Segments
from reliability_core.thresholds import LEAST_EVIDENCE
from reliability_core.trends.histories import Histories
from reliability_core.trends.trend import discoveries

FALSE_ALARMS_IN_A_CLASS = 0.01
# An excess matters from this ratio over the whole asset, or from the second in one component.
LEAST_RATIO, LEAST_COMPONENT_RATIO = 1.5, 3.0


@dataclass(frozen=True, eq=False)
class BadActors:
    """One row for each asset that stands out."""

    asset: IntArray
    failures: FloatArray
    expected_failures: FloatArray
    p_value: FloatArray
    excess_cost: FloatArray
    worst_window: IntArray
    """The window, and so the component, with the largest excess."""
    component_failures: FloatArray
    component_expected_failures: FloatArray


@quiet
def fair_shares(histories: Histories, life: Weibull, process: Weibull) -> FloatArray:
    """The share of its group's failures that each window can be expected to have.

    An asset gets the benefit of the doubt: the largest of its share of the service, its share under parts that wear
    out from new (`life`), and its share under the group's trend (`process`, NaN where there is none).
    """
    group, ages = histories.group, np.stack([histories.start, histories.end])
    variation = special.gamma(1 + 2 / life.shape) / special.gamma(1 + 1 / life.shape) ** 2 - 1
    # The renewal function is near F(t) at first, and near its straight asymptote later.
    asymptote = ages / life.mean()[group] + (variation[group] - 1) / 2
    renewals = np.where(life.shape[group] > 1, np.maximum(life[group].failure_probability(ages), asymptote), np.nan)
    shares = []
    for start, end in (ages, renewals, process[group].cumulative_hazard(ages)):
        expected = histories.units * (end - start)
        shares.append(expected / histories.windows.sum(expected)[group])
    return np.fmax.reduce(shares)


@quiet
def find_bad_actors(
    histories: Histories, share: FloatArray, asset: IntArray, asset_class: IntArray, failure_cost: FloatArray
) -> BadActors:
    """Test each asset's failures against its share, in total and component by component.

    `share` and `asset` are of each window, `asset_class` of each asset and `failure_cost` of each group.
    """
    own = histories.failures.sizes.astype(np.float64)
    everyone = histories.windows.sum(own)[histories.group]
    comparable = (share < 1) & (everyone > 0)
    own, everyone = own * comparable, everyone * comparable
    # Failures that come in bursts make large counts commoner.
    dispersion = np.clip(np.nan_to_num(histories.clustering()), 1, 10)[histories.group]
    expected = np.where(comparable, (everyone - own) * share / (1 - share), 0.0)
    excess = own - expected

    order = np.argsort(asset, kind="stable")
    assets = Segments.of(asset[order], asset_class.size)

    def total(values: FloatArray) -> FloatArray:
        return assets.sum(values[order])

    failures, in_class, components = total(own), total(everyone), total(comparable.astype(np.float64))
    class_share, class_dispersion = total(everyone * share) / in_class, total(everyone * dispersion) / in_class
    overall = _chance_of_excess(failures, total(expected), in_class, class_share, class_dispersion, LEAST_RATIO)
    by_component = assets.min(
        _chance_of_excess(own, expected, everyone, share, dispersion, LEAST_COMPONENT_RATIO)[order]
    )
    p_value = np.where(components > 1, np.minimum(2 * np.minimum(overall, components * by_component), 1), overall)
    flagged = discoveries(np.where(components > 0, p_value, np.nan), asset_class, FALSE_ALARMS_IN_A_CLASS)
    flagged &= failures > 1.1 * total(expected)

    largest = np.where(excess[order] == assets.spread(assets.max(excess[order])), order, np.inf)
    cost = total(np.where(excess == 0, 0.0, excess * failure_cost[histories.group]))
    worst = assets.min(largest)[flagged].astype(np.int64)
    return BadActors(
        np.flatnonzero(flagged),
        failures[flagged],
        total(expected)[flagged],
        p_value[flagged],
        cost[flagged],
        worst,
        own[worst],
        expected[worst],
    )


def _chance_of_excess(
    own: FloatArray, expected: FloatArray, everyone: FloatArray, share: FloatArray, dispersion: FloatArray, ratio: float
) -> FloatArray:
    """The binomial chance of this many of the failures or more; 1 where the excess is too small to matter."""
    chance, large = np.ones(own.size), (own >= LEAST_EVIDENCE) & (own >= ratio * expected)
    chance[large] = special.betainc((own / dispersion)[large], ((everyone - own) / dispersion)[large] + 1, share[large])
    return chance
