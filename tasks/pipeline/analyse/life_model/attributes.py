"""The register's columns that `attributes` names, as numbers or categories."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import IntArray, TextArray
from reliability_core.life_model.multipliers.attributes import Attribute, band_numbers
from wearout.sql import query
from wearout.tasks.foundations.names import name_key, nearest_names
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

BLANK = "(blank)"
NUMERIC_SHARE = 0.9
"""A column is of numbers if this share of its values are. The rest, such as "n/a", then count as blank."""


@dataclass(frozen=True)
class NamedAttribute:
    name: str
    labels: TextArray
    """Of each level."""
    values: Attribute


def read_attributes(work: Workspace, group: IntArray, asset: IntArray, watched: IntArray) -> list[NamedAttribute]:
    """Each attribute that any group without a `fixed` life names. One that the register lacks gets a warning.

    `group` and `asset` are of each slot, and `watched` is the `asset_no` of each such asset.
    """
    settings = work.group_settings()
    named = [{name_key(name): name for name in rules.attributes} for rules in settings]
    named = [{} if rules.fixed and rules.fixed.scale else each for rules, each in zip(settings, named, strict=True)]
    names = {key: name for each in named for key, name in each.items()}
    if not names:
        return []
    work.make("life_model/register_values")
    headings = work.arrays("select distinct heading from register_values where value is not null order by 1")["heading"]
    found = []
    for key, name in sorted(names.items()):
        if not (spellings := [heading for heading in headings if name_key(heading) == key]):
            hint = "".join(f" Did you mean {near}?" for near in nearest_names(name, headings))
            message = f"`attributes` in wearout.toml names {name}, but no asset in the register has a value for it."
            work.notice("warning", "settings", message + hint)
            continue
        values = work.arrays(query("life_model/attribute_values"), {"headings": spellings})
        level, trend, labels = _levels({column: each[watched] for column, each in values.items()})
        uses = np.array([key in each for each in named])[group]
        attribute = Attribute(np.where(uses, level[asset], -1), trend[asset])
        found.append(NamedAttribute(name, np.array(labels, dtype=object), attribute))
    return found


def _levels(values: Columns) -> tuple[IntArray, np.ndarray, list[str]]:
    """Each asset's level and standard score, and the levels' labels. Level 0 is a blank."""
    texts, numbers = values["text"], values["number"].astype(np.float64)
    is_number, trend = np.isfinite(numbers), np.zeros(numbers.size)
    if is_number.any() and is_number.sum() >= NUMERIC_SHARE * sum(map(bool, texts)):
        level, numbers = np.zeros(numbers.size, dtype=np.int64), numbers[is_number]
        band, trend[is_number] = band_numbers(numbers)
        band = np.unique(band, return_inverse=True)[1]
        level[is_number] = band + 1
        ends = [(numbers[band == each].min(), numbers[band == each].max()) for each in range(band.max() + 1)]
        return level, trend, [BLANK, *(f"{low:.12g}" if low == high else _span(low, high) for low, high in ends)]
    # Categories that differ only in case or spacing are one, under their commonest spelling.
    counts = Counter(filter(None, texts))
    keys = {text: " ".join(text.casefold().split()) for text in counts}
    labels = {keys[text]: text for text in sorted(counts, key=lambda text: (counts[text], text)) if text != BLANK}
    numbering = {key: number for number, key in enumerate(sorted(labels), start=1)}
    level = np.array([numbering.get(keys.get(text, ""), 0) for text in texts], dtype=np.int64)
    return level, trend, [BLANK, *(labels[key] for key in numbering)]


def _span(low: float, high: float) -> str:
    digits = 6 if f"{low:.6g}" != f"{high:.6g}" else 12
    return f"{low:.{digits}g} to {high:.{digits}g}"
