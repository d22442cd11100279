"""`drivers`, `attribute_effects` and `model_scores`: what the model of the parts' risk found."""

import numpy as np

from reliability_core.arrays import FloatArray, TextArray
from reliability_core.life_model.multipliers.attributes import summarise_effect
from reliability_core.life_model.multipliers.model import HazardModel
from reliability_core.life_model.multipliers.selection import Selection
from wearout.tasks.foundations.figures import counted, figure
from wearout.tasks.pipeline.analyse.schedule.attributes import NamedAttribute
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

AS_ITS_CLASS = "As its class, at its age."
WORTH_NAMING = np.log(1.15)
MOST_NAMED = 3


def describe_drivers(
    model: HazardModel, attributes: list[NamedAttribute], ratio: FloatArray, level: FloatArray, years: FloatArray
) -> TextArray:
    """For each of the model's slots, such as "3.1 times its class: 4 failures in 2 years; cage 2." """
    slots = model.slots
    on_asset = np.bincount(slots.asset, model.failures)[slots.asset]
    logs = [np.log(model.slot_frailty), np.log(model.asset_frailty)]
    logs += [np.log(_centred(model, number)) for number in range(len(attributes))]
    # Only what pulls the same way as the whole is named, the strongest first.
    pull = np.array(logs).T * np.sign(np.log(ratio))[:, None]
    strongest = np.argsort(-pull, axis=1, kind="stable")[:, :MOST_NAMED]

    def cause(slot: int, factor: int) -> str:
        if factor > 1:
            attribute = attributes[factor - 2]
            return f"{attribute.name} {attribute.labels[slots.attributes[factor - 2].level[slot]]}"
        count = (model.failures, on_asset)[factor][slot]
        failures = ("only " if ratio[slot] < 1 else "") + counted(count, "failure") if count else "no failures"
        return f"{failures} on the whole asset" if factor else f"{failures} in {_duration(years[slot])}"

    words = np.full(ratio.size, AS_ITS_CLASS, dtype=object)
    for slot in np.flatnonzero(np.abs(np.log(ratio)) >= WORTH_NAMING).tolist():
        causes = "; ".join(cause(slot, each) for each in strongest[slot] if pull[slot, each] >= WORTH_NAMING / 2)
        words[slot] = f"{figure(ratio[slot], 2)} times its class: {causes or 'others in it differ'}."
    lately = [
        f" The class has lately failed at {figure(each, 2)} times its long-run rate."
        if abs(np.log(each)) >= WORTH_NAMING
        else ""
        for each in level
    ]
    return words + np.array(lately, dtype=object)[slots.group]


def effect_rows(model: HazardModel, attributes: list[NamedAttribute], names: Columns) -> list[Columns]:
    """The columns of `attribute_effects` for each attribute. `names` has the class and component of each group."""
    tables = []
    for number, (attribute, values) in enumerate(zip(attributes, model.slots.attributes, strict=True)):
        if (values.level >= 0).any():
            ratio, group = _centred(model, number), model.slots.group
            effects = summarise_effect(values.level, ratio, group, model.failures, model.information)
            used = "Shrunk towards the average, and towards its effect on other parts. It need not be a cause."
            unused = "The records, or the scores on past periods, show no effect of it."
            columns = {name: column[effects.group] for name, column in names.items()} | vars(effects)
            columns |= {
                "attribute": np.full(effects.group.size, attribute.name, dtype=object),
                "value": attribute.labels[effects.level],
                "reason": np.where(effects.used, used, unused),
            }
            tables.append({name: column for name, column in columns.items() if name not in ("group", "level")})
    return tables


def store_scores(work: Workspace, selection: Selection, edges: FloatArray) -> None:
    """`edges` are the seconds at which periods begin and end."""
    if not (scores := selection.scores):
        return
    moments = np.round(edges).astype(np.int64).astype("datetime64[s]")
    measures = "predictions", "expected_failures", "actual_failures", "brier", "log_loss", "auc"
    columns = {
        "model": [str(score.terms) for score in scores],
        "period_start": moments[[score.first_period for score in scores]],
        "period_end": moments[[score.end_period for score in scores]],
        "chosen": [score.terms == selection.chosen for score in scores],
    }
    work.store("model_scores", columns | {name: [getattr(score, name) for score in scores] for name in measures})


def _centred(model: HazardModel, attribute: int) -> FloatArray:
    """An attribute's ratio for each slot, over its mean in the group."""
    ratio, slots = np.exp(model.regression.log_ratio_of(attribute)), model.slots
    return ratio / (slots.by_group(ratio) / slots.by_group(np.ones(ratio.size)))[slots.group]


def _duration(years: float) -> str:
    return counted(round(years), "year") if years >= 1.5 else counted(max(round(12 * years), 1), "month")
