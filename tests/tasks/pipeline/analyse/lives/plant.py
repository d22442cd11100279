"""Sites for the tests of lives, with times given as hours from the start of 2020."""

from datetime import datetime, timedelta

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site

START = datetime(2020, 1, 1)
ORDER_HEADINGS = (
    "work_order_id,asset_id,work_type,reported_at,completed_at,component,position,status,cost,downtime_hours"
)
ONE_PUMP = "asset_id,asset_class,installed_at\nP1,pump,2020-01-01\n"
FROM_2020 = "[site]\nrecords_start = 2020-01-01\nrecords_end = 2030-01-01\n"


def at(hours):
    return "" if hours is None else (START + timedelta(hours=hours)).isoformat(" ")


def order(
    kind,
    reported,
    completed=None,
    *,
    asset="P1",
    component="seal",
    position="",
    status="",
    cost="",
    down="",
    number=None,
):
    return [number, asset, kind, at(reported), at(completed), component, position, status, cost, down]


def order_file(orders):
    lines = [",".join(map(str, [fields[0] or f"W{n}", *fields[1:]])) for n, fields in enumerate(orders, 1)]
    return "\n".join([ORDER_HEADINGS, *lines]) + "\n"


def rebuilt(root, orders, *, assets=ONE_PUMP, settings=FROM_2020, days=100, **files):
    """The analysis after the lives stage, `days` into 2020."""
    if assets:
        files["assets"] = assets
    if orders:
        files["orders"] = order_file(orders)
    as_of = (START + timedelta(days=days)).date().isoformat()
    return analyse(write_site(root, settings, **files), as_of, "lives", "source_files")


def lives(analysis, columns="age, ended_by", where="true"):
    return [
        tuple(row.values()) for row in rows(analysis, f"select {columns} from lives where {where} order by life_id")
    ]


def one(analysis, sql):
    (row,) = rows(analysis, sql)
    return tuple(row.values())


def notices(analysis, topic):
    return " ".join(row["message"] for row in rows(analysis, f"select message from notices where topic = '{topic}'"))
