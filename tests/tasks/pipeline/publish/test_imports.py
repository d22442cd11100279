"""The files that a CMMS imports."""

import csv

import pytest

from tests.support.publishing import publish_site
from tests.support.sites import write_site
from tests.tasks.pipeline.analyse.history.given import Nights, interval
from tests.tasks.pipeline.analyse.history.test_work_list import DAY, TODAY, key_of, order, part
from wearout.tasks.pipeline.publish.imports import write_imports


@pytest.fixture
def night(tmp_path):
    return Nights(tmp_path / "plant")


def lines(folder, name, delimiter=","):
    with (folder / f"import_{name}.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file, delimiter=delimiter))


def plans(*listed, every=(12, "months")):
    """From each plan's number, asset, components and text."""
    tables = {"plans": [], "pm_plans": []}
    for row, (plan_id, asset_id, components, text) in enumerate(listed):
        place = {"source_file": "plans.csv", "source_row": row}
        about = {"plan_id": plan_id, "asset_id": asset_id, "asset_class": "pump", "description": text}
        tables["plans"].append(place | dict(zip(("interval", "unit"), every, strict=True)))
        tables["pm_plans"] += [place | about | {"component": name, "age_unit": "hours"} for name in components.split()]
    return tables


def approved(days, **more):
    """On the calendar, in a class that runs half the time."""
    return interval(
        900, approval="approved", approved_interval=12 * days, approved_clock="calendar", approved_days=days, **more
    )


def test_import_files_hold_approved_work_that_has_no_order(night, tmp_path):
    night.set("""
        [imports.sap]
        delimiter = ";"
        date_format = "%d.%m.%Y"
        work_fields = { work_key = "ZZKEY", long_text = "", latest_on = "" }
        work_constants = { Plant = "1000" }
    """)
    long_name = "=drive end bearing of the second stage gearbox"
    night(
        DAY,
        assets=[{"asset_id": "N/1", "usage_per_hour": 0.5}],
        asset_numbers=[{"asset_id": "N/1", "asset_number": "1", "site_id": "N"}],
        pm_intervals=[interval(900, approval="approved", approved_interval=900), interval(900, component=long_name)],
        pm_schedule=[part("N/1"), part("P-2"), part("N/1", "2024-01-30", component=long_name)],
        open_orders=[order("7", "P-2")],
        **plans(("PM1", "N/1", "seal", "Replace seal")),
    )
    assert ("Replace =drive end bearing of the second",) in night.db.sql("select short_text from work_list").fetchall()
    write_imports(night.db, tmp_path, night.site, TODAY)
    key = key_of("replace", "N/1", "seal", "", "0")

    assert lines(tmp_path, "maximo_work") == [
        ["EXTSYS1", "MXWOInterface", "Add", "EN"],
        ["SITEID", "ASSETNUM", "DESCRIPTION", "WORKTYPE", "WOPRIORITY", "TARGSTARTDATE", "TARGCOMPDATE", "LOCATION"],
        ["N", "1", f"Replace seal [{key}]", "PM", "3", "2024-01-20T00:00:00", "2024-01-20T00:00:00", ""],
    ]
    assert lines(tmp_path, "maximo_intervals")[2:] == [["PM1", "N", "1", "Replace seal", "75", "DAYS", ""]]
    assert lines(tmp_path, "sap_work", ";") == [
        [
            "NotificationType",
            "NotificationText",
            "TechnicalObject",
            "TechObjIsEquipOrFuncnlLoc",
            "RequiredStartDate",
            "ZZKEY",
            "Plant",
        ],
        ["M1", "Replace seal", "1", "EAMS_EQUI", "20.01.2024", key, "1000"],
    ]


def intervals_written(night, folder, advice, given):
    assets = [{"asset_id": "P-1", "usage_per_hour": 0.25}, {"asset_id": "P-2", "usage_per_hour": 1}]
    parts = [part(asset["asset_id"], component=each["component"]) for asset in assets for each in advice]
    night(DAY, assets=assets, pm_intervals=advice, pm_schedule=parts, **given)
    write_imports(night.db, folder, night.site, TODAY)
    return [[cell for cell in row if cell] for row in lines(folder, "maximo_intervals")[2:] if "P-2" not in row]


NEW_SEAL_PLAN = ["P-1", "Replace seal", "200", "DAYS"]
NEW_BEARING_PLAN = ["P-1", "Replace bearing", "700", "DAYS"]


@pytest.mark.parametrize(
    ("listed", "bearing_days", "rows"),
    [
        ([("1", "P-1", "seal bearing", "Annual overhaul, permit needed")], 700, [NEW_SEAL_PLAN]),
        (
            [("1", "P-1", "seal bearing", "Annual overhaul")],
            200,
            [["P-1", "Replace bearing", "200", "DAYS"], NEW_SEAL_PLAN],
        ),
        ([("1", "P-1", "seal bearing", "Replace seal and bearing")], 700, [NEW_SEAL_PLAN]),
        (
            [("1", "P-1", "seal bearing", "Renew seal and bearing")],
            200,
            [["1", "P-1", "Renew seal and bearing", "200", "DAYS"]],
        ),
        ([("1", "P-1", "seal", "Replace seal and inspect coupling")], 700, [NEW_BEARING_PLAN, NEW_SEAL_PLAN]),
        ([("1", None, "bearing", "Replace bearing"), (None, "P-1", "seal", "Replace seal")], 700, [NEW_SEAL_PLAN]),
        (
            [("1", "P-1", "seal bearing", "Overhaul"), ("-2", "P-1", "seal", "Seal change, job plan 7")],
            700,
            [["-2", "P-1", "Seal change, job plan 7", "200", "DAYS"]],
        ),
        ([("1", "P-1", "seal", None), ("1", "P-2", "seal", None)], 700, [NEW_BEARING_PLAN, ["1", "200", "DAYS"]]),
    ],
)
def test_a_plan_has_one_row_at_most_and_stays_what_it_is(night, tmp_path, listed, bearing_days, rows):
    advice = [approved(200), approved(bearing_days, component="bearing")]
    assert intervals_written(night, tmp_path, advice, plans(*listed)) == rows


@pytest.mark.parametrize(
    ("fields", "every", "cells"),
    [
        ("", (12, "months"), ["150", "DAYS"]),
        ("", (2000, "hours"), None),
        ('meter_interval = "METERFREQ", meter_unit = "UNIT"', (2000, "hours"), ["900", "hours"]),
        ('meter_interval = "METERFREQ"', (12, "months"), ["150", "DAYS"]),
    ],
)
def test_a_plan_stays_on_its_clock(night, tmp_path, fields, every, cells):
    night.set(f"[imports.maximo]\ninterval_fields = {{ {fields} }}")
    advice = [interval(900, approval="approved", approved_interval=900, approved_clock="meter")]
    rows = intervals_written(night, tmp_path, advice, plans(("1", "P-1", "seal", None), every=every))
    assert rows == ([["1", "P-1", *cells]] if cells else [])
    assert len(night.db.sql("from notices where message like '%on a meter%'").fetchall()) == (cells is None)


@pytest.mark.slow
def test_keys_and_locations_come_back_as_the_cmms_gave_them(tmp_path):
    keys = [("=G001.MDA10", "L-0"), ("", "BR430"), ("=SUM(1)", "L-1"), ("007", "L-2")]
    orders = [
        f"{asset},{location},failure,{year}-01-05,Replace seal" for asset, location in keys for year in (2022, 2023)
    ]
    site = write_site(
        tmp_path,
        '[[sources]]\nfiles = "orders.csv"\nconstants = { asset_class = "pump" }\n[imports.maximo]\ndelimiter = ";"',
        orders="\n".join(["assetnum,location,work_type,reportdate,description", *orders, ""]),
        decisions="asset_class,component,decision,interval,age_unit,decided_on\npump,seal,approve,200,days,2023-06-01\n",
    )
    publish_site(site, "2023-12-01")
    current = site.published / "current"
    in_maximo = {("=G001.MDA10", ""), ("", "BR430"), ("'=SUM(1)", ""), ("007", "")}
    for name, service in (("work", "MXWOInterface"), ("intervals", "MXPMInterface")):
        first, headings, *rows = lines(current, f"maximo_{name}", ";")
        assert first[:2] == ["EXTSYS1", service]
        assert {(row[headings.index("ASSETNUM")], row[headings.index("LOCATION")]) for row in rows} == in_maximo
    headings, *rows = lines(current, "sap_work")
    assert "MaintPriority" not in headings and "RequiredEndDate" in headings
    assert {("BR430", "EAMS_FL"), ("=G001.MDA10", "EAMS_EQUI")} <= {tuple(row[2:4]) for row in rows}
