"""Invented exports in the layouts of other systems, from `init` to the rows that a run would load."""

import csv
import io
import textwrap

import pytest

from wearout.tasks.commands.preview import preview_file
from wearout.tasks.commands.setup import start_site
from wearout.tasks.foundations.site import Site


@pytest.fixture
def loaded(tmp_path):
    def load(text, *columns, name="export.csv"):
        path = tmp_path / name
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        start_site(tmp_path / "site", [path])
        rows = io.BytesIO()
        preview_file(path, Site.open(tmp_path / "site"), rows, io.StringIO())
        return [tuple(row[name] for name in columns) for row in csv.DictReader(io.StringIO(rows.getvalue().decode()))]

    return load


def test_maintainx_title_is_the_short_text(loaded):
    export = """
        ID,Title,Description,Work Type,Created on,Location,Asset ID
        1,Replace belts,Lock out first,PREVENTIVE,2024-01-13,Roof,88
        2,,Seal leaking,REACTIVE,2024-02-13,Hall,
        """
    assert loaded(export, "work_order_id", "asset_id", "work_type", "component") == [
        ("1", "88", "replacement", "belt"),
        ("2", "Hall", "failure", "seal"),
    ]


def test_own_format_takes_no_other_column(loaded):
    export = """
        asset_id,work_type,reported_at,location,notes
        P1,failure,2024-01-13,Hall,Seal leaking
        ,failure,2024-01-14,Hall,Seal leaking
        """
    assert loaded(export, "asset_id", "description") == [("P1", "")]


def test_maximo_job_steps_are_no_failures(loaded):
    export = """
        wonum,description,assetnum,worktype,reportdate,istask
        1,Seal leaking,P1,CM,2024-01-13,0
        2,Remove guard,P1,CM,2024-01-13,1
        3,Replace coupling,P1,CM,2024-01-13,1
        """
    assert loaded(export, "work_type") == [("failure",), ("ignore",), ("replacement",)]


def test_maximo_meters_of_one_asset_stay_apart(loaded):
    export = """
        ASSETNUM,METERNAME,READING,READINGDATE
        P1,RUNHOURS,12000,2024-01-17
        P1,STARTS,310,2024-01-17
        P1,OUTLETTEMP,71,2024-01-17
        """
    assert loaded(export, "reading", "unit") == [("12000", "hours"), ("310", "cycles")]


@pytest.mark.parametrize(("asset_type", "expected"), [("PRODUCTION", "PUMPS"), ("CENTRIFUGAL", "CENTRIFUGAL")])
def test_maximo_class_is_the_finer_one(loaded, asset_type, expected):
    export = f"ASSETNUM,ASSETTYPE,FAILURECODE,INSTALLDATE\nP1,{asset_type},PUMPS,03/2016\n"
    assert loaded(export, "asset_class", "installed_at") == [(expected, "2016-03-01 00:00:00")]


def test_sap_notifications_with_units_and_few_orders(loaded):
    export = """
        Meldung;Auftrag;Equipment;Ausfall;Störungsbeginn;StörBeginn Uhrzeit;Ausfalldauer;Einheit
        501;4001;P1;X;17.01.2024;22:30:00;7,5;STD
        502;;P1;X;17.02.2024;06:00:00;90;MIN
        503;;P1;X;17.03.2024;06:00:00;2;SCH
        """
    assert loaded(export, "work_order_id", "reported_at", "downtime_hours") == [
        ("4001", "2024-01-17 22:30:00", "7.5"),
        ("502", "2024-02-17 06:00:00", "1.5"),
    ]


def test_sap_order_with_no_actual_finish_keeps_its_basic_date(loaded):
    export = """
        Order,Order Type,Equipment,Bsc start,Act.finish date,System status
        1,CM,P1,13.01.2024,15.01.2024,TECO
        2,CM,P1,13.02.2024,,REL
        """
    assert loaded(export, "reported_at", "status") == [("2024-01-15 00:00:00", "done"), ("2024-02-13 00:00:00", "open")]


def test_sap_equipment_list_without_a_class_is_a_register(loaded):
    export = "Equipment,Description,Functional Loc.,Manufacturer,Created on\n231,Feed pump,PU-01,KSB,20.03.2015\n"
    assert loaded(export, "asset_id", "asset_class", "location") == [("231", "", "PU-01")]


def test_fiix_order_on_two_assets_makes_no_third(loaded):
    export = """
        Code,Assets,Type,Date Created
        11,Conveyor 1 (A12),Corrective,2024-01-13
        12,"Conveyor 1 (A12), Conveyor 2 (A14)",Corrective,2024-02-13
        13,"Fan (old), north (A15)",Corrective,2024-03-13
        """
    assert loaded(export, "asset_id") == [("A12",), ("A15",)]


def test_breakdown_log(loaded):
    log = """
        S.No,Date,Shift,M/C No.,Nature of Problem,Action Taken,Time Down,Downtime (mins)
        1,13/01/2024,A,Press 1,No output,Hose replaced,08:30,90
        """
    assert loaded(
        log, "asset_id", "work_type", "reported_at", "component", "downtime_hours", name="breakdowns.csv"
    ) == [("Press 1", "failure", "2024-01-13 08:30:00", "hose", "1.5")]


def test_log_with_a_column_for_planned_work(loaded):
    log = """
        Equipment,Stop Time,Reason,Planned?
        Filler,2024-01-13 08:00,Valve stuck,No
        Filler,2024-02-13 08:00,Replace seals,Yes
        """
    assert loaded(log, "work_type", "component") == [("failure", "valve"), ("replacement", "seal")]


def test_log_with_no_known_heading(loaded):
    log = "Next check,Day it broke,Which press,What went wrong,Who\n2024-06-01,2024-01-13,P1,Hose burst,JB\n"
    assert loaded(log, "asset_id", "work_type", "reported_at", "component", name="stoppages.csv") == [
        ("P1", "failure", "2024-01-13 00:00:00", "hose")
    ]


def test_motor_test_sheet(loaded):
    assert loaded("Motor,Test Date,PI\nM1,2024-01-13,5.4\n", "asset_id", "parameter", "value") == [("M1", "PI", "5.4")]


@pytest.mark.parametrize("above", ["n/a", "#DIV/0!", "12O0", "# From the workshop", "Pump 7"])
def test_times_between_failures_below_something_else(loaded, above):
    assert loaded(f"{above}\n120\n340\n", "age", name="failures.csv") == [("120",), ("340",)]


def test_numbered_times_between_failures(loaded):
    assert loaded("Failure No,TBF (days)\n1,120\n2,340\n", "age", "unit") == [("120", "days"), ("340", "days")]
