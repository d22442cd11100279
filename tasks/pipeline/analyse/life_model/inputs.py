"""Reading what the life model is fitted to."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats, numbered
from reliability_core.life_model.baseline.choice import PriorSources
from reliability_core.life_model.baseline.fit import GroupFacts
from reliability_core.life_model.baseline.unknown_age import UnknownAgeLives
from reliability_core.life_model.distributions import LifeModels
from reliability_core.life_model.multipliers.records import Slots
from reliability_core.life_model.part_lives import PartLives
from reliability_core.life_model.repair_effects.unnamed import UnnamedCandidates
from reliability_core.segments import Segments
from reliability_core.thresholds import FIRM_EVIDENCE, MODERATE_EVIDENCE
from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.foundations.settings import GroupSettings
from wearout.tasks.pipeline.analyse.backlog import is_backlog
from wearout.tasks.pipeline.analyse.fits.groups import in_order_of_life
from wearout.tasks.pipeline.analyse.life_model.attributes import NamedAttribute, read_attributes
from wearout.tasks.pipeline.analyse.life_model.typical_shapes import typical_shape
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace


@dataclass(frozen=True)
class Inputs:
    groups: Columns
    """Of sql/life_model/group_facts.sql."""
    facts: GroupFacts
    lives: PartLives
    """As recorded."""
    unaged: UnknownAgeLives
    unnamed: UnnamedCandidates | None
    slots: Slots
    attributes: list[NamedAttribute]
    assets: Columns
    """Each one's `class_no` and `usage_per_hour`, in order of `asset_no`."""
    asset_no: IntArray
    """Of each slot. `slots.asset` counts only the assets that have one."""


def read_inputs(work: Workspace) -> Inputs:
    groups = work.arrays(query("life_model/group_facts"))
    facts, count = _facts(groups, work.group_settings(), not is_backlog(work)), groups["group_id"].size
    work.make("life_model/numbered_assets")
    assets = work.arrays("select class_no, usage_per_hour from numbered_assets order by asset_no")
    lives, group, asset_no = _lives_and_slots(work, count)
    watched, asset = np.unique(asset_no, return_inverse=True)
    attributes = read_attributes(work, group, asset, watched)
    values = tuple(attribute.values for attribute in attributes)
    held = np.where(facts.sources.names_other_family, np.nan, facts.sources.known_shape)
    slots = Slots(group, asset, values, groups["class_no"], held)

    failures = lives.segments.sum(lives.count * (lives.failed & lives.used))
    unaged = _unaged(work, (failures < FIRM_EVIDENCE) & (lives.segments.sum(lives.observed & ~lives.age_known) > 0))
    may_share = facts.may_have_effects & (failures >= MODERATE_EVIDENCE)
    unnamed = _unnamed(work, lives, may_share) if groups["is_remainder"].any() and may_share.any() else None
    return Inputs(groups, facts, lives, unaged, unnamed, slots, attributes, assets, asset_no)


def _lives_and_slots(work: Workspace, groups: int) -> tuple[PartLives, IntArray, IntArray]:
    """Also the group and `asset_no` of each slot: a place on an asset with an observed life or a part in service."""
    rows = in_order_of_life(work.arrays(query("life_model/part_lives")))
    places, asset_no, kept = Segments.of_runs(rows.pop("place")), rows.pop("asset_no"), rows.pop("kept")
    is_slot = (asset_no[places.starts] >= 0) & (places.sum(rows["observed"] | rows["in_service"]) > 0)
    rows["slot"], rows["group"] = places.spread(np.where(is_slot, is_slot.cumsum() - 1, -1)), rows.pop("group_id")
    rows["observed"] &= asset_no >= 0
    after_repair = np.roll(rows["failed"], 1) & (asset_no >= 0) & (rows["entry_age"] == 0) & rows["age_known"]
    after_repair[places.starts] = False
    rows["repaired_age"] = np.roll(rows["age"], 1) * after_repair
    rows["follows"] = after_repair & np.roll(rows["observed"] | rows["used"], 1)
    first = places.starts[is_slot]
    of_slots = rows["group"][first], asset_no[first]
    for name in () if kept.all() else rows:
        rows[name] = rows[name][kept]
    return PartLives(**rows, virtual_age=np.zeros(kept.sum()), groups=groups), *of_slots


def _among(groups: BoolArray) -> dict[str, list[int]]:
    return {"groups": np.flatnonzero(groups).tolist()}


def _unaged(work: Workspace, among: BoolArray) -> UnknownAgeLives:
    if not among.any():
        return UnknownAgeLives(Segments(np.zeros(among.size, np.int64)), floats([]), floats([]), among[:0], floats([]))
    rows = work.arrays(query("life_model/unknown_age_lives"), _among(among))
    return UnknownAgeLives(Segments.of(rows.pop("group_id"), among.size), **rows)


def _unnamed(work: Workspace, lives: PartLives, may_share: BoolArray) -> UnnamedCandidates | None:
    rows = work.arrays(query("life_model/unnamed_candidates"), _among(may_share))
    if not rows["life"].size:
        return None
    order = np.argsort(lives.life_id)
    for name in "life", "failed_life":
        rows[name] = order[np.searchsorted(lives.life_id, rows[name], sorter=order)]
    return UnnamedCandidates(age=rows.pop("age_then"), **rows)


def _facts(groups: Columns, settings: list[GroupSettings], is_history: bool) -> GroupFacts:
    def given(life: str, parameter: str) -> FloatArray:
        return np.array([getattr(getattr(each, life), parameter, None) for each in settings], dtype=float)

    distribution = np.array([each.distribution for each in settings], dtype=object)
    sources = PriorSources(
        distribution,
        known_shape=np.where(distribution == "exponential", 1.0, given("fixed", "shape")),
        known_scale=given("fixed", "scale"),
        assumed_shape=given("assumed", "shape"),
        assumed_scale=given("assumed", "scale"),
        **{name: floats(values) for name, values in groups.items() if name.startswith("test_")},
    )
    # The shape of a repaired part's failure process is another thing than that of a part's life.
    family = numbered(
        (name, each.repair) if name != UNSPECIFIED and each.pool_shapes else group
        for group, (name, each) in enumerate(zip(map(name_key, groups["component"]), settings, strict=True))
    )
    minimal = np.array([each.repair == "minimal" for each in settings], dtype=bool)
    is_weibull = np.isin(distribution, ("auto", "weibull"))
    return GroupFacts(
        sources,
        typical_shape=floats([typical_shape(component).shape for component in groups["component"]]),
        family=family,
        maximum_likelihood=LifeModels.pop_from(groups),
        weibull=LifeModels.of("weibull", groups["weibull_shape"], groups["weibull_scale"]),
        minimal_repair=minimal,
        may_have_effects=~minimal & is_weibull & np.isnan(given("fixed", "shape")) & ~groups["is_inexact"] & is_history,
        may_have_multipliers=np.isnan(sources.known_scale) & is_history,
        **{name: groups[name] for name in ("operating_time", "recorded_failures", "unplaced_failures")},
    )
