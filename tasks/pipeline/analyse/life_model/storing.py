"""`life_models` and `part_models`: the model for each group, and for each part in service."""

from typing import Any

import numpy as np

from reliability_core.arrays import FloatArray, floats, quiet
from reliability_core.life_model.distributions import equivalent_shape
from reliability_core.life_model.estimate import LifeModel
from reliability_core.life_model.spread import Spread
from reliability_core.thresholds import LIKELY_WEAR, OWN_EVIDENCE
from wearout.tasks.foundations.figures import counted, number
from wearout.tasks.pipeline.analyse.fits.wording import within_reach
from wearout.tasks.pipeline.analyse.life_model.explaining import describe_drivers
from wearout.tasks.pipeline.analyse.life_model.inputs import Inputs
from wearout.tasks.pipeline.analyse.life_model.typical_shapes import typical_shape
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace


@quiet
def store_part_models(work: Workspace, inputs: Inputs, model: LifeModel) -> Spread:
    """Returns how each group's parts differ."""
    parts = model.parts()
    group, groups = parts["group_id"], model.lives.groups
    minimal = model.facts.minimal_repair[group]
    # A part that is renewed fails as much more often as its life is shorter. One that is patched follows its hazard.
    pace = np.nan_to_num(
        np.where(minimal, parts["rate_ratio"], model.baseline.centre.scale[group] / parts["scale"]), nan=1
    )
    count, total = (np.bincount(group, each, groups)[group] for each in (None, pace))
    parts["failure_ratio"] = np.where(count > 1, pace * (count - 1) / (total - pace), 1.0) + 0 * parts["rate_ratio"]
    parts["drivers"] = describe_drivers(inputs, model, parts)
    work.store("part_models", parts | {"minimal_repair": minimal}, distribution="VARCHAR", drivers="VARCHAR")
    usage = np.nan_to_num(floats(inputs.assets["usage_per_hour"]))
    return Spread.of(pace, usage[inputs.asset_no[parts["slot"]]], group, groups)


@quiet
def store_life_models(work: Workspace, inputs: Inputs, model: LifeModel, spread: Spread) -> None:
    baseline, repairs, effects, lives = model.baseline, model.repairs, model.effects, inputs.lives
    centre, evidence = baseline.centre, baseline.evidence
    oldest = np.where(np.isin(evidence, OWN_EVIDENCE), lives.segments.max(lives.age), np.nan)
    mean_life = centre.evaluate(lambda life, rows: repairs[rows].as_renewal(life, np.full(rows.size, np.nan)).mean())
    b10_life = centre.evaluate(lambda life, rows: repairs[rows].new(life).further_age(-np.log(0.9)))
    renewing_pace = np.where(model.facts.minimal_repair, 1.0, spread.mean_pace)
    has_own_failures = lives.segments.sum(lives.failed & lives.observed) > 0
    wears = centre.evaluate(lambda life, _: equivalent_shape(life)) > LIKELY_WEAR
    wears |= np.isin(evidence, ("fixed", "assumed", "accelerated")) | ~has_own_failures
    columns: dict[str, Any] = {
        name: inputs.groups[name] for name in ("asset_class", "component", "age_unit", "group_id")
    }
    columns |= vars(centre) | {
        "mean_life": within_reach(mean_life / renewing_pace, oldest),
        "b10_life": within_reach(b10_life, oldest),
        "evidence": evidence,
        "early_window": np.where(repairs.window > 0, repairs.window, np.nan),
        "early_hazard_after_repair": repairs.early_after_repair,
        "early_hazard_when_new": repairs.early_when_new,
        "retained_age_share": repairs.retained,
        "changed_on": np.floor(effects.changed_at).astype("datetime64[D]"),
        "life_ratio": np.where(np.isnan(effects.changed_at), np.nan, effects.life_ratio),
        "recent_level": model.multipliers.level,
        "wears": wears,
        "wear_out_failures": baseline.failures,
        "unaged_failures": baseline.unaged_failures,
        "own_failures": lives.segments.sum(lives.count * (lives.failed & lives.used)),
        "shared_failures": model.shared_failures,
        "recent_failures": model.lives.segments.sum(model.lives.count * (model.lives.failed & model.lives.is_recent)),
        "unplaced_rate": model.unplaced_rate,
        "weibayes_scale": model.weibayes_scale,
        "parts_differ": model.multipliers.differ,
        "repair_support": model.found.repair_support,
        "change_support": model.found.change_support,
        "sturdy_pace": spread.pace[:, 0],
        "frail_pace": spread.pace[:, 1],
        "frail_share": spread.share[:, 1],
    }
    columns |= _recorded_early_failures(inputs, model) | {"change_in_rate": _change_in_rate(model)}
    columns["reason"] = [_basis(model, columns, group) for group in range(lives.groups)]
    work.store("life_models", columns)


def _recorded_early_failures(inputs: Inputs, model: LifeModel) -> Columns:
    """Among the failures that name the part."""
    early = model.count_early(inputs.lives.worn_by(model.effects)) if model.shared_failures.any() else model.early
    counts = {"rework": early.failures[0], "early_failures": early.failures[1]}
    return counts | {"rework_by_wear": early.expected[0], "early_failures_by_wear": early.expected[1]}


def _change_in_rate(model: LifeModel) -> FloatArray:
    """The later parts' failure rate less the earlier ones', at the ages that the later ones have reached."""
    lives, effects = model.lives, model.effects
    later = lives.where(lives.used & (lives.started >= effects.changed_at[lives.group]))
    rates = np.zeros((2, 2, later.age.size))
    for rows, life in model.baseline.centre.lives(later.group):
        ages, earlier = later.age[rows], life.with_scale(life.scale / effects.life_ratio[later.group[rows]])
        rates[..., rows] = [
            [each.failure_probability(ages), each.integrated_survival(ages)] for each in (life, earlier)
        ]
    now, before = (later.segments.sum(failures) / later.segments.sum(lived) for failures, lived in rates)
    return now - before


def _basis(model: LifeModel, columns: Columns, group: int) -> str:
    """One sentence on what a group's life model rests on. The count is of the failures that name the part."""
    baseline = model.baseline
    unaged = baseline.unaged_failures[group]
    failures = columns["own_failures"][group] + unaged
    own = counted(failures, "failure") + (f" ({unaged:,.0f} of unknown age)" if unaged else "")
    besides = f" and {own} in service" if failures else ""
    match baseline.evidence[group]:
        case "fixed":
            return "It rests on the `fixed` life in the settings."
        case "data" if model.multipliers.age_misleads[group] and columns["distribution"][group] == "exponential":
            return f"It rests on {own}, which age foretold worse than a constant rate did."
        case "data":
            return f"It rests on {own}."
        case "assumed":
            return (
                f"It rests on the `assumed` life in the settings{besides or ' and the ages that parts have reached'}."
            )
        case "accelerated":
            return f"It rests on an accelerated test{besides}."
        case "pooled":
            like, classes = baseline.like_failures[group], baseline.like_groups[group]
            others = f"{counted(like, 'failure')} of this component in {counted(classes, 'other class')}"
            return f"It rests on {own}, with the shape informed by {others}."
        case "typical":
            typical = typical_shape(columns["component"][group])
            return (
                f"It rests on {own}, with the shape drawn towards a typical {number(typical.shape)} ({typical.source})."
            )
        case "mtbf":
            return "No failure shows wear at a known age, so the rate is taken as constant, at the MTBF."
    return "No failure is recorded, and the settings give no scale."
