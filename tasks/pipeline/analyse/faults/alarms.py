"""Alarms suggested from the history, for parameters that have none or a badly set one."""

from dataclasses import asdict

from reliability_core.prognosis.alarms import suggest_alarm
from wearout.tasks.pipeline.analyse.faults.learnt import Learnt
from wearout.tasks.pipeline.analyse.workspace import Workspace

TYPES = {"route_id": "BIGINT", "rising": "BOOLEAN"} | dict.fromkeys(
    ("alarm", "usual", "at_failure", "caught_share"), "DOUBLE"
)


def suggest_alarms(work: Workspace, learnt: Learnt) -> None:
    """Fill `suggested_alarms`, and make `learnt_routes`: those whose readings were learnt from."""
    routes = [(kind, column, route) for kind, _ in learnt for column, route in enumerate(kind.routes.tolist())]
    work.store("learnt_routes", {"route_id": [route for _, _, route in routes]}, route_id="BIGINT")
    rows = [
        {"route_id": route, **asdict(found)}
        for kind, column, route in routes
        if (found := suggest_alarm(kind.histories, column))
    ]
    work.store("learnt_alarms", {name: [row[name] for row in rows] for name in TYPES}, **TYPES)
    work.make("faults/suggested_alarms")
