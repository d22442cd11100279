"""Workbooks, markup, JSON, archives and the limits."""

import io
import zipfile
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.saving import as_csv, as_gzip, as_html, as_ods, as_parquet, as_xls, as_xlsx, as_zip
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest import drop_sheet, read_file
from wearout.tasks.pipeline.ingest.formats import opening

ORDERS = [["asset_id", "work_type", "reported_at", "cost"], ["P1", "failure", "2024-01-13", 5]]
ASSETS = [["asset_id", "asset_class"], ["P1", "pump"]]


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_a_workbook_with_several_sheets(read, save):
    orders = [[], [], [None, *ORDERS[0]], [None, 7710, "failure", datetime(2024, 1, 13, 1, 53), 1.234]]
    orders += [[], [None, "007", "failure", 45305, "12,5"]]
    found = read(
        save({"Read me": [["Exported for the planners"]], "Orders": orders, "Plant": ASSETS, "Empty": []}), name="a.xls"
    )
    assert [(s.source_file, s.kind) for s in found.contents.sheets] == [
        ("a.xls[Orders]", "work_orders"),
        ("a.xls[Plant]", "assets"),
    ]
    assert [name for name, _ in found.contents.skipped] == ["a.xls[Read me]"]
    assert [(row["source_row"], row["asset_id"], row["reported_at"], row["cost"]) for row in found.tables[0]] == [
        (4, "7710", datetime(2024, 1, 13, 1, 53), 1.234),
        (6, "007", datetime(2024, 1, 14), 12.5),
    ]


def test_merged_cells_durations_and_hidden_sheets(read):
    def prepare(book):
        book["Orders"].merge_cells("A2:A3")
        book["Orders"].merge_cells("D2:D3")
        book["Old"].sheet_state = "hidden"

    rows = [[*ORDERS[0], "Downtime"], [*ORDERS[1], timedelta(hours=40)], [None, "failure", "2024-01-14"]]
    content = as_xlsx({"Orders": rows, "Old": ORDERS}, prepare)
    found = read(content)
    assert (found.column("asset_id"), found.column("cost"), found.column("downtime_hours")) == (
        ["P1", "P1"],
        [5, None],
        [40, None],
    )
    assert "hidden" in found.contents.skipped[0][1]
    settings = 'sources = [{ files = "*", sheet = "old" }, { files = "*", sheet = "Orders", skip = true }]'
    assert len(read(content, settings).rows) == 1


def test_sheets_share_their_order_of_day_and_month(read):
    sheets = {name: [ORDERS[0], ["P1", "failure", day]] for name, day in [("A", "03/04/2025"), ("B", "30/04/2025")]}
    assert sorted(rows[0]["reported_at"] for rows in read(as_xlsx(sheets)).tables) == [
        datetime(2025, 4, 3),
        datetime(2025, 4, 30),
    ]


def test_dates_that_a_spreadsheet_half_converted_are_refused(read):
    days = ["13/04/2025", "14/04/2025", "30/05/2025", datetime(2025, 3, 4)]
    with pytest.raises(WearoutError, match="swapped their day and month"):
        read(as_xlsx({"Orders": [ORDERS[0], *(["P1", "failure", day] for day in days)]}))


def test_html_with_spans_a_layout_table_and_no_end_tags(read):
    found = read("""
        <html><script>var row = "<tr><td>x"</script><table><tr><td><table>
        <tr><th colspan=3>Report
        <tr><th>Asset<th>Work<br>Type<th>Date
        <tr><td rowspan=2><b>P</b>&amp;1<td>CM<td>2024-01-13
        <tr><td>EM<td>2024-01-14
        </table></table>
        """)
    assert (found.column("asset_id"), found.column("work_type"), found.column("source_row")) == (
        ["P&1"] * 2,
        ["CM", "EM"],
        [3, 4],
    )


def test_excel_2003_xml(read):
    found = read("""
        <?xml version="1.0"?><Workbook><Worksheet ss:Name="Lives"><Table>
        <Row><Cell><Data>asset_class</Data></Cell>
        <Cell><Data>component</Data></Cell><Cell><Data>age</Data></Cell></Row>
        <Row ss:Index="4"><Cell><Data>pump</Data></Cell>
        <Cell ss:Index="3"><Data ss:Type="Number">1.234</Data></Cell></Row>
        </Table></Worksheet></Workbook>
        """)
    assert (found.column("source_row"), found.column("component"), found.column("age")) == ([4], [None], [1.234])


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ('[\n{"asset": {"id": 7, "class": "pump"}},\n\n{"asset": {"id": "08", "class": "fan"}}]', [2, 4]),
        ('{"asset_id": 7, "asset_class": "pump"}\n\n{"asset_class": "fan", "asset_id": "08"}', [1, 3]),
        ('{"n": 2, "d": {"results": [{"asset_id": 7, "class": "pump"}, {"asset_id": "08", "class": "fan"}]}}', [1, 2]),
        ('{"asset_id": {"0": 7, "1": "08"}, "asset_class": {"0": "pump", "1": "fan"}}', [1, 2]),
        ('{"asset_id": [7, "08"], "asset_class": ["pump", "fan"]}', [1, 2]),
        ('{"columns": ["asset_id", "asset_class"], "data": [[7, "pump"], ["08", "fan"]]}', [2, 3]),
    ],
)
def test_shapes_of_json(read, text, rows):
    found = read(text)
    assert (found.column("asset_id"), found.column("asset_class"), found.column("source_row")) == (
        ["7", "08"],
        ["pump", "fan"],
        rows,
    )


def test_json_lines_and_html_cut_short(read):
    line = '{"asset_id": "P1", "asset_class": "pump"}\n'
    found = read(line + "{oops}\n" + line + line[:20])
    assert (found.set_aside, bool(found.sheet.cut_short)) == ({2: "column_count", 4: "cut_short"}, True)
    assert read(as_html([*ASSETS, ["P2", "compressor"]]).split("ressor")[0]).set_aside == {3: "cut_short"}


def test_parquet_keeps_its_zone(read):
    found = read(
        as_parquet([ORDERS[0], [7.0, "failure", datetime(2024, 1, 13, 12, tzinfo=UTC), 1.234]]),
        'site.timezone = "Asia/Tokyo"',
    )
    assert (found.column("asset_id"), found.column("reported_at"), found.column("cost")) == (
        ["7"],
        ["2024-01-13 12:00:00"],
        [1.234],
    )


def test_an_archive_of_several_files(read):
    members = {
        "../o.csv.gz": as_gzip(as_csv(ORDERS).encode()),
        "b/plant.xlsx": as_xlsx({"S": ASSETS}),
        "read me.txt": "Hello",
    }
    found = read(as_zip(members | {"__MACOSX/._o.csv": "x", "~$plant.xlsx": "x"}), name="all.zip")
    assert [sheet.source_file for sheet in found.contents.sheets] == ["all.zip/../o.csv.gz", "all.zip/b/plant.xlsx"]
    assert [name for name, _ in found.contents.skipped] == ["all.zip/read me.txt"]


@pytest.mark.parametrize(
    "save",
    [
        lambda: as_xlsx({"S": ORDERS}),
        lambda: as_xls({"S": ORDERS}),
        lambda: as_parquet(ORDERS),
        lambda: as_gzip(as_csv(ORDERS).encode()),
        lambda: b'[{"asset_id": "P1", "asset_class": "pump"}]',
    ],
)
def test_half_a_file_is_refused(read, save):
    content = save()
    with pytest.raises(WearoutError, match=r"export\.csv is a damaged or incomplete"):
        read(content[: len(content) // 2])


def ods_with_repeats():
    with zipfile.ZipFile(io.BytesIO(as_ods({"S": [["a"] * 60]}))) as book:
        members = {name: book.read(name) for name in book.namelist()}
    members["content.xml"] = members["content.xml"].replace(
        b"<table:table-row>", b'<table:table-row table:number-rows-repeated="1000000">'
    )
    return as_zip(members)


@pytest.mark.parametrize(
    ("save", "limit"),
    [
        (lambda: as_csv([[*ASSETS[0], *range(1000)], ASSETS[1]]), "1,000 columns"),
        (
            lambda: as_csv([*ASSETS * 300, ["P2", "x" * 100_001]]),
            "row 601 is past the limit of 100,000 characters in a cell",
        ),
        (lambda: as_csv([*ASSETS, ["P2", "a line\n" * 50_000]]), "100,000 characters in a cell"),
        (lambda: "x" * 3_000_000, "characters in a row"),
        (lambda: as_csv(ASSETS).encode() + b"\n" * 20_000_001, "20,000,000 rows"),
        (lambda: as_parquet([ASSETS[0], ["P1", "x" * 100_001]]), "characters in a cell"),
        (lambda: as_xlsx({"S": ASSETS}, lambda book: book["S"].cell(1_000_000, 900, 1)), "cells in a sheet"),
        (lambda: as_xlsx({"S": ASSETS}, lambda book: book["S"].cell(5, 16_000, 1)), "1,000 columns"),
        (ods_with_repeats, "cells in a sheet"),
        (lambda: "<table><tr><td colspan=99999999>x", "1,000 columns"),
        (lambda: as_gzip(as_gzip(as_gzip(as_gzip(b"x")))), "archives inside one another"),
    ],
)
def test_limits(read, save, limit):
    with pytest.raises(WearoutError, match=limit):
        read(save())


@pytest.mark.parametrize("pack", [as_gzip, lambda content: as_zip({"a.csv": content})])
def test_unpacked_size(read, monkeypatch, pack):
    monkeypatch.setattr(opening, "MAX_UNPACKED_BYTES", 2_000_000)
    with pytest.raises(WearoutError, match="2 MB unpacked"):
        read(pack(b"0" * 3_000_000))


def test_file_size(read, tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(1_000_000_001)
    with pytest.raises(WearoutError, match="1,000 MB"):
        read_file(read.db, tmp_path / "huge", "huge.csv", Settings())


def test_a_path_is_no_pattern_and_nothing_is_left_behind(read, tmp_path):
    (tmp_path / "it's [a].csv").write_text(as_csv(ASSETS))
    (tmp_path / "it's a.csv").write_text(as_csv([ASSETS[0], ["F1", "fan"]]))
    before = read.db.sql("show tables").fetchall()
    (sheet,) = read_file(read.db, tmp_path / "it's [a].csv", "a.csv", Settings()).sheets
    assert read.db.sql(f"select asset_id from {sheet.table}").fetchall() == [("P1",)]
    drop_sheet(read.db, sheet)
    with pytest.raises(WearoutError, match="day_first"):
        read(as_zip({"a.csv": as_csv(ASSETS), "b.csv": as_csv([ORDERS[0], ["P1", "failure", "03/04/2025", 1]])}))
    assert read.db.sql("show tables").fetchall() == before
