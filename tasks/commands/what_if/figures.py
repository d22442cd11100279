"""A trial's figures, beside those of the plant as it is."""

from collections.abc import Iterator, Sequence

from reliability_core.systems.model import System
from wearout.tasks.commands.what_if.changes import Changes
from wearout.tasks.commands.what_if.system_figures import side_by_side
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.figures import amount, probability
from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.systems.assembly import read_models
from wearout.tasks.pipeline.analyse.systems.rows import Block, PartFacts, read_rows
from wearout.tasks.pipeline.report.results import Row
from wearout.tasks.pipeline.report.wording import aligned, part_name, printable

_GROUP = """
    select advice.*, nullif(usage_per_hour * 8760 * units_in_service, 0) as age_a_year,
           (select count(*) from pm_schedule as parts
            where overdue and parts.asset_class = $1 and parts.component = $2) as overdue
    from pm_intervals as advice join components using (asset_class, component)
    where asset_class = $1 and component = $2"""
_PART = """
    select count(*) as faults, coalesce(max(risk), case when count(*) = 0 then 0 end) as risk,
           coalesce(max(failure_probability),
                    (select max(failure_probability) from pm_schedule where asset_id = $1 and component = $2)
           ) as failure_probability
    from risk_ranking where asset_id = $1 and component = $2"""


def compared(
    today: Analysis, changed: Analysis, changes: Changes, system: str | None, hours: float | None
) -> Iterator[str]:
    if changes.group:
        yield from ("", *_group_lines(today, changed, changes))
    if changes.repairs:
        yield from ("", *_repair_lines(today, changed, changes))
    if system:
        yield from ("", *_system_lines(today, changed, system, hours))
    else:
        yield from ("", "Nothing published or stored was changed.")


def _group_lines(today: Analysis, changed: Analysis, changes: Changes) -> list[str]:
    assert changes.group is not None
    names = changes.group["asset_class"], changes.group["component"]
    before, after = (_row(each.make("pm_schedule"), _GROUP, names) for each in (today, changed))
    currency = today.site.settings.site.currency
    old, new = _group_figures(before, currency), _group_figures(after, currency)
    if changes.interval and not changes.costs:
        # Trying an interval is no evidence, so the advice is that of the plant as it is.
        new |= {name: figure for name, figure in old.items() if "advice" in name.lower()}
    lines = _table(old, new)
    if before["weak_evidence"] or after["current_cost_rate"] is None:
        lines += ["", printable(after["reason"])]
    return lines


def _group_figures(row: Row, currency: str | None) -> dict[str, str]:
    def a_year(rate: float | None) -> str:
        return "unknown" if rate is None or row["age_a_year"] is None else amount(rate * row["age_a_year"], currency)

    def practice(interval: float | None, otherwise: str) -> str:
        return f"replace at {amount(interval, row['age_unit'], 4)}" if interval else otherwise.replace("_", " ")

    return {
        "Planned cost": amount(row["planned_cost"], currency, 4),
        "Failure cost": amount(row["failure_cost"], currency, 4),
        "Practice": practice(row["current_interval"], "run to failure"),
        "Cost a year of that practice": a_year(row["current_cost_rate"]),
        "Advice": practice(row["held_interval"], row["action"]),
        "Cost a year of the advice": a_year(row["cost_rate"]),
        "Cost a year of running to failure": a_year(row["run_to_failure_cost_rate"]),
        "Due dates follow": amount(row["working_interval"], row["age_unit"], 4)
        if row["working_interval"]
        else "nothing",
        "Parts overdue": f"{row['overdue']:,}",
    }


def _repair_lines(today: Analysis, changed: Analysis, changes: Changes) -> list[str]:
    site = today.site.settings.site
    sides: list[dict[str, str]] = [{}, {}]
    for analysis, figures in zip((today, changed), sides, strict=True):
        analysis.make("risk_ranking", "pm_schedule")
        for part in changes.repairs:
            row = _row(analysis, _PART, (part["asset_id"], part["component"]))
            name = part_name(part["asset_id"], part["component"])
            figures[f"{name}: open faults"] = str(row["faults"])
            figures[f"{name}: chance of failing in {site.horizon_days:g} days"] = probability(
                row["failure_probability"]
            )
            figures[f"{name}: risk in the ranking"] = amount(row["risk"], site.currency)
    return _table(*sides)


def _system_lines(today: Analysis, changed: Analysis, name: str, hours: float | None) -> list[str]:
    settings = today.site.settings.site
    hours = hours or settings.mission_hours
    (before, cost), (after, _) = _system(today, name), _system(changed, name)
    return [printable(f"{name} over {hours:,g} hours:"), *side_by_side(before, after, cost, hours, dict(settings))]


def _system(analysis: Analysis, name: str) -> tuple[System, float | None]:
    db = analysis.make("system_blocks").db
    blocks = read_rows(db, Block, "from system_blocks")
    problem = next((block.problem for block in blocks if block.name == name), "It is not in the loaded records.")
    if problem:
        raise WearoutError(printable(f"System {name} could not be assessed. {problem}"))
    (model,) = read_models(db, blocks, "system_parts", PartFacts, only=name)
    return model.system, model.block.downtime_cost_per_hour


def _row(analysis: Analysis, sql: str, parameters: Sequence[str]) -> Row:
    rows = analysis.db.sql(sql, params=parameters).to_arrow_table().to_pylist()
    if not rows:
        raise WearoutError("The settings or records have changed since the last run. Run the site, and try again.")
    return rows[0]


def _table(old: dict[str, str], new: dict[str, str]) -> list[str]:
    rows = [("", "as it is", "changed"), *((name, old[name], new[name]) for name in old)]
    return aligned(rows, right=(False, True, True), gap="   ")
