"""Reading what the life model is fitted to."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, floats
from reliability_core.life_model.baseline.choice import PriorSources
from reliability_core.life_model.baseline.fit import GroupFacts, numbered
from reliability_core.life_model.baseline.unknown_age import UnknownAgeLives
from reliability_core.life_model.distributions import LifeModels
from reliability_core.life_model.multipliers.records import Slots
from reliability_core.life_model.part_lives import PartLives
from reliability_core.life_model.repair_effects.unnamed import Candidates
from reliability_core.segments import Segments
from reliability_core.thresholds import FIRM_EVIDENCE, MODERATE_EVIDENCE
from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.foundations.settings import GroupSettings
from wearout.tasks.pipeline.analyse.backlog import is_backlog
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
    unnamed: Candidates | None
    slots: Slots
    attributes: list[NamedAttribute]


def read_inputs(work: Workspace) -> Inputs:
    groups = work.arrays(query("life_model/group_facts"))
    facts, count = _facts(groups, work.group_settings(), not is_backlog(work)), groups["group_id"].size
    work.make("life_model/watched_slots")
    places = work.arrays("select group_id, asset from watched_slots order by slot")
    attributes = read_attributes(work, places)
    values = tuple(attribute.values for attribute in attributes)
    held = np.where(facts.sources.names_other_family, np.nan, facts.sources.known_shape)
    slots = Slots(places["group_id"], places["asset"], values, groups["class_no"], held)
    lives = PartLives(**work.arrays(query("life_model/part_lives")), groups=count)

    failures = lives.segments.sum(lives.count * (lives.failed & lives.used))
    rows = work.arrays(query("life_model/unknown_age_lives"), _among(failures < FIRM_EVIDENCE))
    unaged = UnknownAgeLives(Segments.of(rows.pop("group_id"), count), **rows)
    may_share = facts.may_have_effects & (failures >= MODERATE_EVIDENCE)
    unnamed = _unnamed(work, lives, may_share) if groups["is_remainder"].any() else None
    return Inputs(groups, facts, lives, unaged, unnamed, slots, attributes)


def _among(groups: BoolArray) -> dict[str, list[int]]:
    return {"groups": np.flatnonzero(groups).tolist()}


def _unnamed(work: Workspace, lives: PartLives, may_share: BoolArray) -> Candidates | None:
    rows = work.arrays(query("life_model/unnamed_candidates"), _among(may_share))
    if not rows["life"].size:
        return None
    order = np.argsort(lives.life_id)
    for name in "life", "failed_life":
        rows[name] = order[np.searchsorted(lives.life_id, rows[name], sorter=order)]
    return Candidates(age=rows.pop("age_then"), **rows)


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
