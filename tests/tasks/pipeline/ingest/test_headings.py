"""Kinds, mappings and [[sources]]."""

import pytest

from tests.support.shared_data import shared
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.kinds import KINDS, NUMBER, TIME
from wearout.tasks.foundations.settings import Settings, parse_settings
from wearout.tasks.pipeline.ingest import describe_file

# The date of completion stands in for the one, and costs for the other.
HAVE_STAND_INS = {("work_orders", "reported_at"), ("decisions", "decision")}


def table(kind, without=None):
    columns = {name: sql_type for name, sql_type in KINDS[kind].columns.items() if name != without}
    cells = [{TIME: "2024-01-13", NUMBER: "5", "BOOLEAN": "1"}.get(sql_type, "ok") for sql_type in columns.values()]
    return f"{','.join(columns)}\n{','.join(cells)}\n"


def describe(read, content, name="export.csv"):
    read.path.write_bytes(content.encode() if isinstance(content, str) else content)
    return describe_file(read.db, read.path, name, Settings())


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_by_its_own_headings(read, kind):
    found = read(table(kind))
    assert found.sheet.kind == kind
    assert None not in [found.rows[0][column] for column in KINDS[kind].columns]


@pytest.mark.parametrize(
    ("kind", "column"), [(k, c) for k in KINDS for c in KINDS[k].required if (k, c) not in HAVE_STAND_INS]
)
def test_a_missing_column_is_named(read, kind, column):
    text = table(kind, column).replace("\n", ",other\n", 1).removesuffix("\n") + ",x\n"
    with pytest.raises(
        WearoutError, match=f"export.csv looks like {kind}, but the required column {column} is missing"
    ):
        read(text)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("asset_id,asset_class,work_type\nP1,pump,failure", "work_orders"),
        ("asset_id,asset_class,reported_at\nP1,pump,2024-01-13", "work_orders"),
        ("asset_id,asset_class,date\nP1,pump,2024-01-13\nP1,pump,2024-02-13", "work_orders"),
        ("asset_id,asset_class,reading\nP1,pump,5", "meters"),
        ("Machine,Date,Type\nP1,2024-01-13,BD", "work_orders"),
        ("Machine,Date,Running hours\nP1,2024-01-13,50", "meters"),
        ("Turbine,Component,Timestamp,Remarks,Priority\nT1,fan,2024-01-13,Broken,1", "work_orders"),
        ("machineID,model,age\n1,model3,18", "assets"),
        ("Asset,Type,Install Date,Created On,Status\nP1,pump,2020-01-13,2021-01-13,OPERATING", "assets"),
        ("asset_id,asset_class,Odometer\nT1,truck,5000\nT2,truck,600", "assets"),
        ("Equipment,Description,Object Type,Created On,System status\n1,Pump,P,2020-01-13,INST", "assets"),
        ("asset_id,asset_class,age\nP1,pump,18", "lifetimes"),
        ("name,phone\nStores,123", None),
    ],
)
def test_a_register_is_the_last_resort(read, text, kind):
    assert [description.kind for description in describe(read, text + "\n")] == [kind]


def test_maximo_with_a_location_for_an_asset_and_costs_in_parts(read):
    found = read("""
        WONUM,ASSETNUM,LOCATION,WORKTYPE,REPORTDATE,TARGSTARTDATE,ACTLABCOST,ACTMATCOST,ESTLABCOST
        1,A1,L1,CM,2024-01-13,2031-01-01,0.1,0.2,999
        2,,L2,CM,2024-01-14,2031-01-01,,,999
        """)
    assert (found.column("asset_id"), found.column("cost")) == (["A1", "L2"], [0.3, None])
    assert found.column("reported_at") == ["2024-01-13 00:00:00", "2024-01-14 00:00:00"]


def test_sap_technical_names(read):
    found = read("""
        AUFNR;AUART;MSAUS;EQUNR;TPLNR;AUSVN;AUZTV;ERDAT;GSTRP
        000004000101;PM01;X;000000000010000231;1-A;20250117;223000;20250120;20290101
        000004000102;PM02;;;1-B;00000000;000000;20250203;20290101
        """)
    assert found.column("work_type") == ["breakdown", "PM02"]
    assert found.column("asset_id") == ["10000231", "1-B"]
    assert found.column("reported_at") == ["2025-01-17 22:30:00", "2025-02-03 00:00:00"]


def test_the_orders_own_description_is_found_among_three(read):
    found = read("""
        Equipment,Description,Functional Loc.,Description,Order,Description,Order Type,Created On,Total sum (plan)
        P1,Feed pump,L1,Hall,1,Seal leaking,PM01,2024-01-13,5
        """)
    assert (found.column("description"), found.column("cost")) == (["Seal leaking"], [None])


def test_only_a_completion_date(read):
    found = read("ID,Title,Work Type,Asset,Asset ID,Completed on\n7,Belt,REACTIVE,Fan,0012,2024-01-13\n")
    assert found.column("reported_at") == found.column("completed_at") == ["2024-01-13 00:00:00"]
    assert (found.column("asset_id"), found.column("work_order_id")) == (["0012"], ["7"])


def test_a_source_maps_combines_and_switches_off_columns(read):
    settings = """
        [[sources]]
        files = "Stops*.csv"
        columns = { asset_id = ["Line", "Hall"], reported_at = "Day + From", cost = "Men + Stuff", status = "" }
        constants = { work_type = "BD" }
        [[sources]]
        files = "*"
        constants = { asset_class = "press", work_type = "PM" }
        work_types = { BD = "failure" }
        """
    text = "HALL,line,Day,From,Men,Stuff,Status,Description\nH1,,2024-01-13,06:30,1,2,x,Stuck\n"
    found = read(text, settings, "2024/stops-1.CSV")
    names = ["asset_id", "work_type", "reported_at", "cost", "status", "asset_class", "description"]
    assert [found.column(name)[0] for name in names] == ["H1", "BD", "2024-01-13 06:30:00", 3, None, "press", "Stuck"]
    assert found.sheet.source.work_types == {"BD": "failure"}


def test_a_mapped_heading_that_is_not_there(read):
    settings = 'sources = [{ files = "*", kind = "work_orders", columns = { cost = "Price" } }]'
    with pytest.raises(WearoutError, match=r'no column "Price".*cost \(is it "Prices"\?\)'):
        read("asset_id,work_type,reported_at,Prices\nP1,failure,2024-01-13,5\n", settings)


def test_an_unknown_column_in_the_settings_gets_a_suggestion():
    with pytest.raises(UsageError, match="Did you mean asset_id"):
        parse_settings('sources = [{ files = "*", columns = { asset = "Machine" } }]')


def test_a_site_adds_headings(read):
    text = "Kone;Laji;Päivä\nP1;vika;2024-01-13\n"
    assert "fit no kind" in read(text).contents.skipped[0][1]
    settings = 'headings.work_orders = { asset_id = ["Kone"], work_type = ["Laji"], reported_at = ["Päivä"] }'
    assert read(text, settings).column("work_type") == ["vika"]


def test_a_sheet_with_a_column_for_each_parameter(read):
    found = read("""
        Asset;Date;Vibration (mm/s);Oil level;Insulation;Inspector;Route
        M1;2024-01-15;4,5;Pass;>2000;Day shift;7
        M1;2024-02-15;high;FAIL;n/a;Day shift;7
        M2;2024-02-15;;;;Day shift;7
        """)
    readings = {(row["source_row"], row["parameter"], row["value"], row["finding"], row["rule"]) for row in found.rows}
    assert readings == {
        (2, "Vibration", 4.5, None, None),
        (2, "Oil level", None, "ok", None),
        (2, "Insulation", 2000, None, None),
        (3, "Vibration", None, None, "unreadable_number"),
        (3, "Oil level", None, "fault", None),
        (4, None, None, None, None),
    }


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("120,5\n340\n", "hours"),
        ("TBF (days)\n120.5\n340\n", "days"),
        ("Seal failures, 2024\n\nKilometres run\n120,5\n340\nTotal\n", "km"),
        ("age\n120.5 km\n340 km\n", "km"),
    ],
)
def test_a_bare_column_of_times_between_failures(read, text, unit):
    found = read(text, name="seals.txt")
    assert [(row["asset_class"], row["age"], row["failed"], row["unit"]) for row in found.rows] == [
        ("seals", 120.5, True, unit),
        ("seals", 340, True, unit),
    ]


def test_a_description_can_be_pasted_into_the_settings(read):
    text = "Asset,Location,Date,Time,Remarks\n,L1,2024-01-13,06:30,Stuck\nP1,L1,2024-01-14,07:30,Loose\n"
    (description,) = describe(read, text)
    assert (description.missing, description.samples["Remarks"]) == (["work_type"], ["Stuck", "Loose"])
    columns = ", ".join(f"{name} = {heading!r}" for name, heading in description.columns.items())
    found = read(text, f'[[sources]]\nfiles = "*"\ncolumns = {{ {columns} }}\nconstants.work_type = "failure"')
    assert (found.column("asset_id"), found.column("reported_at")[0]) == (["L1", "P1"], "2024-01-13 06:30:00")


def test_a_damaged_file_is_described_by_its_problem(read):
    assert "damaged" in describe(read, b"PK\x03\x04 and no more", "export.xlsx")[0].problem


@pytest.mark.parametrize(
    ("name", "rows", "set_aside"),
    [("excavators/excavators.csv", 5485, [3454]), ("chillers/all_wo_with_code_component_events.csv", 4249, [])],
)
def test_real_exports_need_no_mapping(read, name, rows, set_aside):
    found = read(shared(name).read_bytes())
    assert (found.sheet.kind, len(found.rows), list(found.set_aside)) == ("work_orders", rows, set_aside)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("asset_id,work_type,reported_at,notes,id,duration", ["Belt,17,3", "Seal,42,4"]),
        ("Asset,Work Type,Date,ID", ["1", "2"]),
        ("Asset,Work Type,Date,Code", ["LEAK", "LEAK"]),
        ("Asset,Work Type,Date,Outage,Completed", ["Y,Yes", "N,No"]),
    ],
)
def test_columns_that_only_seem_to_be_ours_are_ignored(read, headings, cells):
    found = read(headings + "\n" + "".join(f"P1,failure,2024-01-13,{row}\n" for row in cells))
    assert set(found.sheet.headings) == {"asset_id", "work_type", "reported_at"}


def test_ages_that_look_like_a_running_clock_are_warned_of(read):
    assert "running clock" in read("asset_class,system,age\npump,1,4\npump,1,9\npump,1,30\npump,2,2\n").notes
    assert "running clock" not in read("asset_class,system,age\npump,1,4\npump,1,9\npump,1,3\npump,2,2\n").notes


def test_a_unit_column_that_numbers_machines_is_no_unit_of_age(read):
    assert read("Unit,Hours,Failed\n1,100,1\n2,250,0\n").column("unit") == ["hours", "hours"]
    assert read("Unit,Date,Odometer\nT-1,2024-01-13,100\n").column("asset_id") == ["T-1"]


def test_a_list_of_parameters_does_not_stop_a_run(read):
    assert [name for name, _ in read("parameter,value\nshape,2\n").contents.skipped] == ["export.csv"]
