"""Routes: each class, component and parameter that is inspected, with its limits, settings and costs."""

from collections import defaultdict
from dataclasses import asdict

from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.faults import SLOPE_UNIT_HOURS, Parameter, criticality_key
from wearout.tasks.pipeline.analyse.workspace import Workspace

Route = tuple[str, str, str]
"""Class, component and parameter."""


def list_routes(work: Workspace) -> None:
    """Make `routes`, with the costs and the components' names that the orders give."""
    known = [name for (name,) in work.db.execute("select distinct component from components order by 1").fetchall()]
    name_routes(work, "named_inspections left join assets using (asset_id)", known)
    work.make("faults/routes")


def name_routes(work: Workspace, inspections: str, known_components: list[str]) -> None:
    """Make `route_settings`, and `route_names`, which leads there from the names as `inspections` writes them."""
    written: list[Route] = work.db.execute(query("faults/written_routes").format(inspections=inspections)).fetchall()
    meant = _meant_routes(written, known_components, work.settings)
    numbers = {route: number for number, route in enumerate(sorted(set(meant)))}
    names = dict(
        zip(("asset_class", "written_component", "written_parameter"), zip(*written, strict=True), strict=True)
    )
    work.store("route_names", {**names, "route_id": [numbers[route] for route in meant]})
    keys = dict(zip(("asset_class", "component", "parameter"), zip(*numbers, strict=True), strict=True))
    rows = [_route_settings(route, work.settings) for route in numbers]
    figures = {name: [row[name] for row in rows] for name in rows[0]}
    work.store("route_settings", {"route_id": range(len(rows)), **keys, **figures}, **dict.fromkeys(figures, "DOUBLE"))


def _meant_routes(written: list[Route], known_components: list[str], settings: Settings) -> list[Route]:
    """One spelling for each name. A reading with no component takes the settings', or its parameter's only one."""
    configured = [*settings.parameters, *(name for table in settings.classes.values() for name in table.parameters)]
    parameters = _first_spellings([*configured, *(parameter for _, _, parameter in written)])
    named: dict[tuple[str, str], set[str]] = defaultdict(set)
    for asset_class, component, parameter in written:
        named[asset_class, name_key(parameter)] |= {component} - {""}

    routes = []
    for asset_class, component, parameter in written:
        table = settings.for_parameter(parameter, settings.for_class(asset_class)) or Parameter()
        others = named[asset_class, name_key(parameter)]
        meant = component or table.component or (min(others) if len(others) == 1 else UNSPECIFIED)
        routes.append((asset_class, meant, parameters[name_key(parameter)]))
    components = _first_spellings([UNSPECIFIED, *known_components, *(component for _, component, _ in routes)])
    return [(asset_class, components[name_key(component)], parameter) for asset_class, component, parameter in routes]


def _first_spellings(names: list[str]) -> dict[str, str]:
    return {name_key(name): name for name in reversed(names)}


def _route_settings(route: Route, settings: Settings) -> dict[str, float | None]:
    asset_class, component, parameter = route
    of_class = settings.for_class(asset_class)
    table = settings.for_parameter(parameter, of_class) or Parameter()
    group = settings.for_group(asset_class, component)
    parts = of_class.components if of_class else {}
    own = [part for name, part in parts.items() if name_key(name) == name_key(component)]
    return {
        **asdict(table.limits()),
        "slope_unit_hours": SLOPE_UNIT_HOURS[table.slope_unit],
        "slope_scale": table.slope_scale,
        "assumed_mttf_hours": table.assumed_mttf_hours,
        "inspection_cost": table.inspection_cost or group.inspection_cost,
        "failure_probability_limit": group.failure_probability_limit,
        "risk_limit": group.risk_limit,
        "lead_time_days": group.lead_time_days,
        "set_planned_cost": group.planned_cost,
        "set_failure_cost": group.failure_cost,
        "set_planned_downtime_hours": group.planned_downtime_hours,
        "set_failure_downtime_hours": group.failure_downtime_hours,
        "set_downtime_cost_per_hour": group.downtime_cost_per_hour,
        "own_downtime_cost_per_hour": own[0].downtime_cost_per_hour if own else None,
    }


def weigh_criticalities(work: Workspace) -> None:
    """Make `criticalities`: the weight of each criticality of an inspected asset, NULL where the settings give none."""
    weights = {criticality_key(name): weight for name, weight in work.settings.site.criticality_weights.items()}
    inspected = "assets semi join named_inspections using (asset_id)"
    found = work.arrays(f"select distinct criticality from {inspected} where criticality is not null")["criticality"]
    columns = {"criticality": found, "weight": [weights.get(criticality_key(name)) for name in found]}
    work.store("criticalities", columns, criticality="VARCHAR", weight="DOUBLE")
