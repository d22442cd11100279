"""Each part's own life distribution and interval. A group keeps its life model unless its record says more."""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats, quiet
from reliability_core.life_model.distributions import LifeModels
from reliability_core.life_model.multipliers.model import HazardModel, Terms
from reliability_core.life_model.multipliers.records import PERIODS, Records, Slots
from reliability_core.life_model.multipliers.selection import select_model
from reliability_core.projection.own_interval import equivalent_shape, interval_factor, scale_at_ratio
from reliability_core.segments import Segments
from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.schedule.attributes import NamedAttribute, read_attributes
from wearout.tasks.pipeline.analyse.schedule.explaining import AS_ITS_CLASS, describe_drivers, effect_rows, store_scores
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

YEAR = 365.25 * 86_400
SHORTEST_SPAN, LONGEST_SPAN = PERIODS * 86_400, PERIODS * YEAR
BATCH_SPELLS = 300_000
SCORED_SPELLS = 200_000
"""A larger site is scored on as many of its classes as this allows, those with evidence first."""
REFIT_FAILURES = 10
"""With fewer of known age, the life model's shape stands, since it draws on like parts too."""
OUTLIVED_HAZARD = np.log(1000)
"""A part that had less than one chance in a thousand of reaching its age does not follow that life."""
EVERYTHING = Terms(age=True, attributes=True, own_record=True, recent_level=True)


@stage(
    "part_risks",
    reads="register assets lives components life_models pm_intervals advice_basis",
    writes="forecast_models parts_in_service model_scores attribute_effects",
)
@quiet
def assess_parts(work: Workspace) -> None:
    """Look for evidence beyond age, score the models that it suggests on past periods, and fit the chosen one."""
    with work.room_for_arrays():
        work.make("schedule/group_models", "schedule/serving_parts", "schedule/watched_slots")
        groups, parts = work.arrays(query("schedule/risk_groups")), work.arrays(query("schedule/part_facts"))
        slots = work.arrays("select group_id, asset from watched_slots order by slot")
        lives = OwnLives(work, groups, parts, slots["group_id"])
        attributes = read_attributes(work, slots)
        if found := _read_records(work, groups, slots, attributes):
            _fit(work, *found, attributes, lives)
        lives.set_aside_refuted()
        lives.store()


class OwnLives:
    """The life distribution of each part in service, which starts as its group's."""

    def __init__(self, work: Workspace, groups: Columns, parts: Columns, slot_group: IntArray) -> None:
        self.work, self.groups, self.parts, self.slot_group = work, groups, parts, slot_group
        self.models, group = LifeModels.pop_from(groups), parts["group_id"]
        self.own = LifeModels(*(values[group] for values in vars(self.models).values()))
        self.rate_ratio = np.where(self.own.known, 1.0, np.nan)
        self.drivers = np.where(self.own.known, AS_ITS_CLASS, "Too little is known of its class.").astype(object)
        self.refitted = np.zeros(self.models.scale.size, dtype=bool)

    def take_from(self, model: HazardModel, records: Records, kept: BoolArray, named: list[NamedAttribute]) -> None:
        """Use a fit to the `kept` slots, in those of its groups where it says more than age does."""
        ids, slots = np.unique(self.slot_group[kept]), model.slots
        rows = np.flatnonzero(kept[self.parts["slot"]])
        slot = (np.cumsum(kept) - 1)[self.parts["slot"][rows]]
        group, known = slots.group[slot], self.parts["age_known"][rows]
        facts = {name: values[ids] for name, values in self.groups.items()}
        ageless = ~facts["keeps_age"] & (not model.terms.age)
        changes = (model.differs | ageless) & self.models.known[ids] & (slots.by_group(model.failures) > 0)
        changes &= ~facts["is_fixed"]
        refit = changes & ((model.aged_failures >= REFIT_FAILURES) | ~facts["keeps_age"])
        self.refitted[ids] = refit
        ratio, level = model.ratio, np.where(changes, model.level, 1.0)
        mean = np.bincount(group, ratio[slot], ids.size) / np.bincount(group, minlength=ids.size)
        relative = np.where(changes[slots.group], ratio / np.nan_to_num(mean, nan=1.0)[slots.group], 1.0)

        scale = self.own.scale[rows]
        for places, life in self.own.lives(rows):
            scale[places] = scale_at_ratio(life, (relative[slot] * level[group])[places])
        shape = np.where(known, model.shape[group], 1.0)
        rate = model.rate[group, known.astype(np.int64)] * level[group] * ratio[slot]
        anew = refit[group] & (rate > 0)
        self.own.scale[rows] = np.where(anew, records.age_unit[group] * rate ** (-1 / shape), scale)
        self.own.distribution[rows[anew]] = np.where(shape[anew] == 1, "exponential", "weibull")
        self.own.shape[rows[anew]], self.own.threshold[rows[anew]] = shape[anew], 0.0

        served = np.bincount(records.slot, records.end_time - records.entry_time, ratio.size)
        words = describe_drivers(model, named, relative, level, floats(served * records.period_years))
        changed = changes[group]
        self.rate_ratio[rows[changed]], self.drivers[rows[changed]] = relative[slot[changed]], words[slot[changed]]

    def set_aside_refuted(self) -> None:
        """Use the MTBF for a part that outlived its model, or is of unknown age under one at odds with the records."""
        parts, group, mtbf = self.parts, self.parts["group_id"], floats(self.parts["mtbf"])
        reached = self.own.evaluate(lambda life, rows: life.cumulative_hazard(parts["age"][rows]))
        doubtful = parts["at_odds"].astype(bool) & ~parts["age_known"].astype(bool) & ~self.refitted[group]
        refuted = (doubtful | (reached > OUTLIVED_HAZARD)) & self.own.known & (self.own.distribution != "exponential")
        refuted &= (mtbf > 0) & ~parts["minimal"] & ~self.groups["is_fixed"][group]
        self.own = LifeModels.of("exponential", 1.0, mtbf / self.rate_ratio).where(refuted, self.own)
        self.drivers[refuted] += " Its life model does not fit it, so its rate is from the MTBF."

    def store(self) -> None:
        """Make `parts_in_service` and `forecast_models`."""
        columns = vars(self.own) | {"rate_ratio": self.rate_ratio, "drivers": self.drivers}
        columns |= {"life_id": self.parts["life_id"], "interval_factor": self._interval_factors()}
        self.work.store("own_lives", columns, distribution="VARCHAR", drivers="VARCHAR")
        self.work.store("refits", {"group_id": np.arange(self.refitted.size), "refitted": self.refitted})
        self.work.make("schedule/parts_in_service", "schedule/forecast_models")

    def _interval_factors(self) -> FloatArray:
        parts, settings = self.parts, self.work.group_settings()
        # An interval that was rounded to the site's calendar, or held down for reliability, is not for cost to move.
        on_grid = np.array([bool(each.interval_step or each.planning_grid) for each in settings], dtype=bool)
        unlimited = np.array([each.minimum_reliability is None for each in settings], dtype=bool)
        may_differ = parts["may_differ"] & ~on_grid[parts["group_id"]] & (self.rate_ratio != 1)
        may_lengthen = parts["may_lengthen"] & unlimited[parts["group_id"]]
        interval = floats(parts["working_interval"])
        cost_ratio = np.where(parts["by_cost"], floats(parts["failure_cost"]) / floats(parts["planned_cost"]), np.nan)
        factor, chosen = np.ones(interval.size), np.flatnonzero(may_differ & (interval > 0))
        for places, life in self.own.lives(chosen):
            rows = chosen[places]
            factor[rows] = interval_factor(
                life,
                self.rate_ratio[rows],
                interval[rows],
                cost_ratio[rows],
                parts["minimal"][rows],
                may_lengthen[rows],
            )
        return factor


def _read_records(
    work: Workspace, groups: Columns, slots: Columns, attributes: list[NamedAttribute]
) -> tuple[Records, FloatArray] | None:
    """The records of the groups' slots, and the edges of their periods in seconds. None without failures."""
    lives = work.arrays(query("schedule/slot_lives"))
    if not lives["failed"].any():
        return None
    end = lives["end_time"].max()
    span = np.clip(end - lives["end_time"][lives["failed"]].min(), SHORTEST_SPAN, LONGEST_SPAN)
    for name in "entry_time", "end_time":
        lives[name] = PERIODS * (1 - (end - lives[name]) / span)
    held = floats([1.0 if each.distribution == "exponential" else np.nan for each in work.group_settings()])
    values = tuple(attribute.values for attribute in attributes)
    places = Slots(slots["group_id"], slots["asset"], values, groups["class_no"], held)
    return Records(places, period_years=span / PERIODS / YEAR, **lives), np.linspace(end - span, end, PERIODS + 1)


def _fit(work: Workspace, records: Records, edges: FloatArray, named: list[NamedAttribute], lives: OwnLives) -> None:
    slots, groups = records.slots, lives.groups
    class_of_slot = slots.asset_class[slots.group]
    sizes = np.bincount(class_of_slot, records.spell_counts, slots.asset_class.max() + 1).astype(np.int64)
    has_attributes = np.zeros(sizes.size, dtype=bool)
    for attribute in slots.attributes:
        has_attributes[class_of_slot[attribute.level >= 0]] = True

    def batches(classes: BoolArray) -> list[BoolArray]:
        """Masks of slots. Classes with attributes share their effects, so they stay together."""
        plain = np.flatnonzero(classes & ~has_attributes & (sizes > 0))
        sets = [np.flatnonzero(has_attributes), *(plain[each] for each in Segments(sizes[plain]).batches(BATCH_SPELLS))]
        return [np.isin(class_of_slot, each) for each in sets if each.size]

    promising, supported = np.zeros(sizes.size, dtype=bool), Terms(age=True)
    for kept in batches(sizes > 0):
        batch = records.take(kept)
        first_look = HazardModel(batch.slots, batch.spells(), EVERYTHING, rounds=1)
        promising[class_of_slot[kept][first_look.differs[batch.slots.group]]] = True
        supported = Terms(*map(max, vars(supported).values(), vars(first_look.supported).values()))

    # Ties in the order fall by a hash of the asset's number, so that a part of one huge class is a fair sample.
    order = np.lexsort((slots.asset * 2_654_435_761 % 2**32, class_of_slot, ~promising[class_of_slot]))
    scored = np.zeros(order.size, dtype=bool)
    scored[order[: np.searchsorted(np.cumsum(records.spell_counts[order]), SCORED_SPELLS) + 1]] = True
    selection = select_model(records.take(scored), supported)
    store_scores(work, selection, edges)

    chosen = selection.chosen
    aged = np.bincount(slots.group[records.slot], records.failed & records.age_known, slots.groups)
    shape = lives.models.evaluate(lambda life, _: equivalent_shape(life)).round(9)
    held = np.where(groups["is_fixed"] | (aged < REFIT_FAILURES), np.nan_to_num(shape, nan=1.0), slots.held_shape)
    held = np.where(groups["keeps_age"] | chosen.age, held, 1.0)
    records, effects = replace(records, slots=replace(slots, held_shape=held)), []
    for kept in batches((promising & (chosen != Terms(age=True))) | (not chosen.age)):
        batch = records.take(kept)
        model = HazardModel(batch.slots, batch.spells(), chosen)
        lives.take_from(model, batch, kept, named)
        ids = np.unique(slots.group[kept])
        effects += effect_rows(model, named, {name: groups[name][ids] for name in ("asset_class", "component")})
    if effects:
        work.store("attribute_effects", {name: np.concatenate([each[name] for each in effects]) for name in effects[0]})
