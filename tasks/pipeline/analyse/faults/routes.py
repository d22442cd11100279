"""Routes: each class, component and parameter that is inspected, with its limits, settings and costs."""

from collections import defaultdict
from dataclasses import asdict
from typing import Any

import pyarrow as pa

from wearout.tasks.foundations.names import UNCLASSIFIED, UNSPECIFIED, name_key
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.faults import SLOPE_UNIT_HOURS, Parameter, criticality_key
from wearout.tasks.pipeline.analyse.faults.working import put
from wearout.tasks.pipeline.analyse.workspace import Workspace

Route = tuple[str, str, str]
"""Class, component and parameter."""

WRITTEN_NAMES = f"""
    select coalesce(asset_class, '{UNCLASSIFIED}'), coalesce(component, ''), parameter
    from named_inspections left join assets using (asset_id) group by all order by count(*) desc, 1, 2, 3"""

# Inspections may watch a component that no order has named: then only the settings know its costs.
WITH_COSTS = f"""
    create or replace table routes as
    with named as (select distinct asset_class, component from events where component <> '{UNSPECIFIED}')
    select route_settings.*, named.component is not null as named_in_orders,
           coalesce(alarm_low, alarm_high) is not null as has_alarm, booked_failure_cost,
           coalesce(set_planned_cost, planned_cost) as planned_cost,
           coalesce(set_failure_cost, failure_cost) as failure_cost,
           coalesce(set_planned_downtime_hours, planned_downtime_hours) as planned_downtime_hours,
           coalesce(set_failure_downtime_hours, failure_downtime_hours) as failure_downtime_hours,
           coalesce(set_downtime_cost_per_hour, downtime_cost_per_hour) as downtime_cost_per_hour
    from route_settings left join named using (asset_class, component)
    left join components on components.asset_class = route_settings.asset_class and components.component = case
        when (route_settings.asset_class, route_settings.component) in (select (asset_class, component) from components)
        then route_settings.component else '{UNSPECIFIED}' end"""


def list_routes(work: Workspace) -> None:
    """Make `routes`, and `route_names`, which leads to them from the names as the inspections write them."""
    written: list[Route] = work.db.execute(WRITTEN_NAMES).fetchall()
    known = [name for (name,) in work.db.execute("select distinct component from components order by 1").fetchall()]
    meant = _meant_routes(written, known, work.settings)
    numbers = {route: number for number, route in enumerate(sorted(set(meant)))}
    names = ("asset_class", "written_component", "written_parameter")
    put(
        work.db,
        "route_names",
        {name: [row[place] for row in written] for place, name in enumerate(names)}
        | {"route_id": [numbers[route] for route in meant]},
        dict.fromkeys(names, pa.string()) | {"route_id": pa.int64()},
    )
    rows = [_route_settings(route, number, work.settings) for route, number in numbers.items()]
    types = dict.fromkeys(_route_settings(("", "", ""), 0, work.settings), pa.float64())
    types |= dict.fromkeys(("asset_class", "component", "parameter"), pa.string()) | {"route_id": pa.int64()}
    put(work.db, "route_settings", {name: [row[name] for row in rows] for name in types}, types)
    work.db.execute(WITH_COSTS)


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
        watched = component or table.component or (min(others) if len(others) == 1 else UNSPECIFIED)
        routes.append((asset_class, watched, parameters[name_key(parameter)]))
    components = _first_spellings([UNSPECIFIED, *known_components, *(component for _, component, _ in routes)])
    return [(asset_class, components[name_key(component)], parameter) for asset_class, component, parameter in routes]


def _first_spellings(names: list[str]) -> dict[str, str]:
    return {name_key(name): name for name in reversed(names)}


def _route_settings(route: Route, number: int, settings: Settings) -> dict[str, Any]:
    asset_class, component, parameter = route
    of_class = settings.for_class(asset_class)
    table = settings.for_parameter(parameter, of_class) or Parameter()
    group = settings.for_group(asset_class, component)
    own = (
        [part for name, part in of_class.components.items() if name_key(name) == name_key(component)]
        if of_class
        else []
    )
    return {
        "route_id": number,
        "asset_class": asset_class,
        "component": component,
        "parameter": parameter,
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
    found = work.arrays(
        "select distinct criticality from assets semi join named_inspections using (asset_id)"
        " where criticality is not null"
    )["criticality"]
    put(
        work.db,
        "criticalities",
        {"criticality": found, "weight": [weights.get(criticality_key(name)) for name in found]},
        {"criticality": pa.string(), "weight": pa.float64()},
    )
