"""`drivers`, `attribute_effects` and `model_scores`: what the model found beyond age, and how well that did."""

from datetime import datetime, timedelta
from typing import Any

import numpy as np

from reliability_core.arrays import TextArray, quiet
from reliability_core.life_model.estimate import LifeModel
from reliability_core.life_model.multipliers.attributes import summarise_effect
from reliability_core.life_model.multipliers.fit import YEAR, Multipliers
from wearout.tasks.foundations.figures import counted, number
from wearout.tasks.foundations.tables.schedule import MODEL_SCORES
from wearout.tasks.pipeline.analyse.life_model.inputs import Inputs
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

AS_ITS_CLASS = "As its class, at its age."
WORTH_NAMING = np.log(1.15)
MOST_NAMED = 3


def describe_drivers(inputs: Inputs, model: LifeModel, parts: Columns) -> TextArray:
    """For each part, such as "3.1 times its class: 4 failures in 2 years; cage 2." The counts are as recorded."""
    multipliers, slots, ratio = model.multipliers, inputs.slots, parts["failure_ratio"]
    failures, days = _recorded(inputs)
    on_asset = np.bincount(slots.asset, failures)[slots.asset]

    def cause(slot: int, factor: int, worse: bool) -> str:
        if factor > 1:
            attribute = inputs.attributes[factor - 2]
            return f"{attribute.name} {attribute.labels[attribute.values.level[slot]]}"
        count = (failures, on_asset)[factor][slot]
        said = ("" if worse else "only ") + counted(count, "failure") if count else "no failures"
        return f"{said} on the whole asset" if factor else f"{said} in {_duration(days[slot] / YEAR)}"

    words = np.array([AS_ITS_CLASS, "Too little is known of its class."], dtype=object)[np.isnan(ratio).astype(int)]
    named = np.flatnonzero(np.abs(np.log(ratio)) >= WORTH_NAMING)
    # Only what pulls the same way as the whole is named, the strongest first.
    pulls = np.log(multipliers.factors[:, parts["slot"][named]]).T * np.sign(np.log(ratio[named]))[:, None]
    strongest = np.argsort(-pulls, axis=1, kind="stable")[:, :MOST_NAMED]
    for part, pull, factors in zip(named.tolist(), pulls.tolist(), strongest.tolist(), strict=True):
        causes = [
            cause(parts["slot"][part], each, ratio[part] > 1) for each in factors if pull[each] >= WORTH_NAMING / 2
        ]
        if parts["outlived"][part]:
            causes.append("it has outlived nearly all others")
        elif parts["unlike_the_aged"][part]:
            causes.append("its age is unknown, and such parts fail unlike the rest")
        words[part] = f"{number(ratio[part], 2)} times its class: {'; '.join(causes) or 'others in it differ'}."
    lately = [
        f" The class has lately failed at {number(level, 2)} times its long-run rate."
        if abs(np.log(level)) >= WORTH_NAMING
        else ""
        for level in multipliers.level
    ]
    return words + np.array(lately, dtype=object)[parts["group_id"]]


def store_attribute_effects(work: Workspace, inputs: Inputs, model: LifeModel) -> None:
    if not inputs.attributes:
        return
    multipliers, (failures, _), tables = model.multipliers, _recorded(inputs), []
    for attribute, ratio in zip(inputs.attributes, multipliers.factors[2:], strict=True):
        if (attribute.values.level >= 0).any():
            effects = summarise_effect(
                attribute.values.level, ratio, inputs.slots.group, failures, multipliers.information
            )
            used = "Shrunk towards the average, and towards its effect on other parts. It need not be a cause."
            unused = "The records, or the scores on past periods, show no effect of it."
            columns = {name: inputs.groups[name][effects.group] for name in ("asset_class", "component")}
            columns |= vars(effects) | {
                "attribute": np.full(effects.group.size, attribute.name, dtype=object),
                "value": attribute.labels[effects.level],
                "reason": np.where(effects.used, used, unused),
            }
            tables.append({name: column for name, column in columns.items() if name not in ("group", "level")})
    if tables:
        work.store("attribute_effects", {name: np.concatenate([each[name] for each in tables]) for name in tables[0]})


def store_part_scores(work: Workspace, multipliers: Multipliers) -> None:
    if selection := multipliers.selection:
        rows = [
            vars(score)
            | {"model": str(score.terms), "subject": "parts", "chosen": score.terms == selection.chosen}
            | {"first_day": multipliers.edges[score.first_period], "last_day": multipliers.edges[score.end_period]}
            for score in selection.scores
        ]
        add_scores(work, rows)


def add_scores(work: Workspace, rows: list[dict[str, Any]]) -> None:
    """Rows of `model_scores`, with their periods as `first_day` and `last_day`."""
    for row in rows:
        row["period_start"], row["period_end"] = (
            datetime(1970, 1, 1) + timedelta(seconds=round(86_400 * row[name])) for name in ("first_day", "last_day")
        )
    types = {column.name: column.type for column in MODEL_SCORES.columns}
    work.store("more_scores", {name: [row.get(name) for row in rows] for name in types}, **types)
    work.db.execute("insert into model_scores by name from more_scores")


@quiet
def _recorded(inputs: Inputs) -> tuple[np.ndarray, np.ndarray]:
    """Each slot's failures, and its days watched."""
    lives, slots = inputs.lives, inputs.slots.group.size
    rows = np.flatnonzero(lives.observed)
    watched = np.where(lives.entry_age[rows] > 0, 1 - lives.entry_age[rows] / lives.age[rows], 1.0)
    days = watched * (lives.ended - lives.started)[rows]
    return np.bincount(lives.slot[rows], lives.failed[rows], slots), np.bincount(lives.slot[rows], days, slots)


def _duration(years: float) -> str:
    return counted(round(years), "year") if years >= 1.5 else counted(max(round(12 * years), 1), "month")
