"""`stocked_uses`: the classes and components that each part serves. `late_parts`: the jobs that it is too late for."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from wearout.tasks.foundations.names import UNSPECIFIED, name_key, nearest_names
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Row, Workspace
from wearout.tasks.pipeline.meaning.reading import Reader

EXAMPLES = 5
MISSPELT = 0.75
"""A name that shares this much with a known one is taken for a slip, and not for a part that has never failed."""
_OF_THE_PART = ("unit_cost", "lead_time_days", "on_hand", "on_order")
_TYPES = dict.fromkeys(("part_number", "asset_class", "component", "problem"), "VARCHAR")
_TYPES |= dict.fromkeys(("quantity", *_OF_THE_PART), "DOUBLE")


@stage(
    "late_parts",
    reads="stock assets components life_models pm_intervals forecast pm_schedule risk_ranking",
    writes="stocked_uses group_demand class_service late_parts",
)
def match_stock(work: Workspace) -> None:
    """With no stock list, each named component of a class stands for one part."""
    work.make("spares/group_demand", "spares/class_service")
    groups = work.db.execute("select asset_class, component from group_demand order by all").fetchall()
    if is_listed := work.has_rows("stock"):
        uses = list(_listed_uses(work, groups))
    else:
        uses = [{"part_number": " / ".join(group), "asset_class": group[0], "component": group[1]} for group in groups]
    for use in uses:
        use["quantity"] = use.get("quantity_per_job") or 1.0
        if use.get("lead_time_days") is None and use["asset_class"]:
            settings = work.settings.for_group(use["asset_class"], use["component"])
            use["lead_time_days"] = settings.lead_time_days if "lead_time_days" in settings.model_fields_set else None
    work.store("stocked_uses", {name: [use.get(name) for use in uses] for name in _TYPES}, **_TYPES)
    if is_listed:
        work.make("spares/due_jobs")
        work.add("late_parts", "spares/late_parts")


def _listed_uses(work: Workspace, groups: list[tuple[str, str]]) -> Iterator[Row]:
    """One row for each part and what it fits, or for a row of the list that fits nothing, with its `problem`."""
    classes = {name_key(name): name for (name,) in work.db.execute("select asset_class from class_service").fetchall()}
    fitted: dict[str, dict[str, str]] = defaultdict(dict)
    for asset_class, component in groups:
        fitted[name_key(component)][asset_class] = component
    read = cache(Reader(work.settings.vocabulary).read)

    @cache
    def fits(written_class: str | None, written: str) -> list[Row] | str:
        asset_class = classes.get(name_key(written_class)) if written_class else None
        if written_class and not asset_class:
            return f"No asset in service has the class {written_class}.{_hint(written_class, classes)}"
        if name_key(written) == UNSPECIFIED:
            return "It names no component."
        known = {key: each for key, each in fitted.items() if asset_class is None or asset_class in each}
        found = known.get(name_key(written)) or known.get(name_key(read(written).component or ""))
        if found:
            return [{"asset_class": key, "component": found[key]} for key in found if asset_class in (None, key)]
        hint = _hint(written, {key: min(each.values()) for key, each in known.items()})
        if asset_class and not hint:
            return [{"asset_class": asset_class, "component": written}]
        return f"No record has the component {written}.{hint or ' If it has never failed, give its asset_class.'}"

    parts: dict[str, list[Row]] = defaultdict(list)
    # A row that names its class comes last, and so overrides one for every class.
    for row in work.rows("from stock order by part_number, asset_class is not null, source_file, source_row"):
        parts[row["part_number"]].append(row)
    unmatched, at_odds = [], []
    for number, rows in parts.items():
        given = {name: {row[name] for row in rows} - {None} for name in _OF_THE_PART}
        at_odds += [f"{name} of {number}" for name, values in given.items() if len(values) > 1]
        shared = {name: (min if name.startswith("on_") else max)(given[name], default=None) for name in given}
        shared["on_order"] = shared["on_order"] or (None if shared["on_hand"] is None else 0.0)
        uses: dict[object, Row] = {}
        for row in rows:
            if isinstance(found := fits(row["asset_class"], row["component"]), str):
                unmatched.append(f"{row['source_file']}, row {row['source_row']}: {found}")
                uses[found] = row | shared | {"asset_class": None, "problem": found}
            else:
                uses |= {(use["asset_class"], use["component"]): row | shared | use for use in found}
        yield from uses.values()
    if unmatched:
        more = f" {len(unmatched) - EXAMPLES:,} more are in stock_levels." * (len(unmatched) > EXAMPLES)
        work.notice("warning", "stock", f"Some stock fits nothing. {' '.join(unmatched[:EXAMPLES])}{more}")
    if at_odds:
        work.notice(
            "warning",
            "stock",
            f"The rows of one part disagree in the stock list ({first_few(at_odds, EXAMPLES)}). The least holding, "
            "and the greatest cost and lead time, were taken. Give each of a part's rows its whole holding.",
        )


def _hint(written: str, names: dict[str, str]) -> str:
    nearest = nearest_names(name_key(written), names, cutoff=MISSPELT)
    return f" Is it {names[nearest[0]]}?" if nearest else ""
