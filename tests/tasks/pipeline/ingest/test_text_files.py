"""Separators, quotes, encodings, printed lists and line numbers."""

import random

import pytest

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest import Undecided, drop_sheet, read_file
from wearout.tasks.pipeline.ingest.formats import delimited

HEAD = "asset_id,description,work_type,reported_at,cost\n"


def orders(*descriptions):
    return HEAD + "".join(f"P{n},{text},failure,2024-01-13,{n}\n" for n, text in enumerate(descriptions, 1))


@pytest.fixture
def direct_loads(monkeypatch):
    """Whether DuckDB read each file by itself."""
    outcomes, load = [], delimited.load_clean_csv

    def watched(*arguments):
        loaded = load(*arguments)
        outcomes.append(loaded is not None)
        return loaded

    monkeypatch.setattr(delimited, "load_clean_csv", watched)
    return outcomes


def test_duckdb_reads_a_clean_file_with_true_line_numbers(read, direct_loads):
    text = "Title\n\n" + orders('"two\nlines, and more"', "b", '"x\n\ny"', "d").replace("P3", "\n\nP3")
    found = read(text.replace("\n", "\r\n").encode())
    assert direct_loads == [True]
    assert found.column("source_row") == [4, 6, 9, 12]
    assert found.column("description")[0] == "two\nlines, and more"
    assert found.records[6] == "P2,b,failure,2024-01-13,2"


def test_line_numbers_hold_in_a_file_read_in_parallel(read, direct_loads):
    lines = [
        f"L{number},Seal leaking at the drive end of the pump,failure,2024-01-13,1" for number in range(2, 150_000)
    ]
    read.path.write_text(HEAD + "\n".join("" if at % 50_000 == 7 else line for at, line in enumerate(lines)))
    (sheet,) = read_file(read.db, read.path, "big.csv", Settings()).sheets
    assert direct_loads == [True]
    assert read.db.sql(f"select count(*), bool_and(asset_id = 'L' || source_row) from {sheet.table}").fetchall() == [
        (149_995, True)
    ]
    drop_sheet(read.db, sheet)


@pytest.mark.parametrize(
    "descriptions",
    [
        ['"A frame cracked', "Plain", 'Leak on hose 2"'],
        ['"', '"', "Ditto above"],
        ['"A" frame cracked', '6" and 8" pipes'],
        ['"Never closed', "Plain"],
    ],
)
def test_stray_quotes_swallow_no_row(read, descriptions):
    found = read(orders(*descriptions))
    assert found.column("description") == descriptions
    assert found.column("cost") == list(range(1, len(descriptions) + 1))


def test_an_unquoted_separator_is_mended_only_where_nothing_else_fits(read):
    text = orders("Seal leaking", "Belt worn", "Bent", "Loose") + "P5,Won,t start,failure,2024-01-13,\n"
    found = read(text + "P6,Stuck,failure,2024-01-13,1,234\nP7,Stuck,2024-01-13,7\n")
    assert (found.column("description")[4], found.column("cost")[4]) == ("Won,t start", None)
    assert found.set_aside == {7: "column_count", 8: "column_count"}
    assert found.records[7] == "P6,Stuck,failure,2024-01-13,1,234"
    beside_cost = "asset_id,work_type,reported_at,description,cost\n" + "P1,failure,2024-01-13,Seal leaking,5\n" * 4
    assert read(beside_cost + "P1,failure,2024-01-13,Leak,1,234.50\n").set_aside == {6: "column_count"}


def test_an_extra_empty_cell_is_not_forgiven(read):
    found = read("asset_id,asset_class,location\nP1,pump,Hall\nP2,north,pump,\n")
    assert found.set_aside == {3: "column_count"}


def test_a_line_break_without_quotes_does_not_pass_for_two_short_rows(read):
    found = read(
        "asset_id,work_type,reported_at,description,cost\nP1,failure,2024-01-13,a,1\nP2,failure,2024-01-13,b\nc,2\n"
    )
    assert found.set_aside == {3: "column_count", 4: "column_count"}


@pytest.mark.parametrize(
    "ending", ["P2,Be", 'P2,"Belt, wor', "P2,Belt,failure,2024-01", 'P2,Belt,failure,2024-01-13,"1,2']
)
def test_a_file_cut_short(read, ending):
    found = read(orders("Seal") + ending)
    assert (found.set_aside, found.sheet.cut_short) == ({3: "cut_short"}, "it ends in the middle of row 3")


def test_a_footer_with_no_line_end_is_not_a_cut(read):
    found = read(orders("Seal") + "1 records found")
    assert (found.set_aside, found.sheet.cut_short) == ({}, None)


def test_saps_tab_list(read):
    heading = "\tOrder\tEquipment\tOrder Type\tCreated On\tTotal act.costs\tDescription\n"
    found = read(
        f'04.03.2025\t\tDynamic List Display\t\t1\n\n{heading}\n\t1\tP1\tPM01\t17.01.2025\t  1.234,50 \t2" hose\n'
        f"\t2\tP1\tPM01\t18.01.2025\t5,00-\n*\t\tP1\t\t\t1.229,50\n04.03.2025\t\tDynamic List Display\t\t2\n{heading}"
        "\t3\tP2\tPM01\t19.01.2025\t0,00\n**\t\t\t\t\t1.229,50\n".encode("utf-16")
    )
    assert (found.column("source_row"), found.column("cost"), found.set_aside) == ([5, 6, 10], [1234.5, -5, 0], {})
    assert "Left out totals: rows 7, 11." in found.notes


def test_a_bar_in_a_text_of_a_framed_list(read):
    found = read("""
        |Order|Equipment|Description|Order Type|Created On|
        |-------------------------------------------------|
        |1    |P1       |"A|B" valve|PM01      |17.01.2025|
        """)
    assert found.column("description") == ['"A|B" valve']


def test_columns_lined_up_with_spaces(read):
    found = read("Asset ID   Work type   Reported at\nPump 1     failure     2024-01-13 10:00\n")
    assert found.column("asset_id") == ["Pump 1"]


def test_records_that_look_like_titles_or_totals_are_kept(read):
    assert read("pump\nasset_class,age\npump,10\nengine total,20\nTotal,30\n").column("age") == [10, 20]
    assert read(HEAD + "TOTAL,Total loss,failure,2024-01-13,1\n").column("asset_id") == ["TOTAL"]


def test_a_second_table_in_another_order_is_refused(read):
    with pytest.raises(WearoutError, match="row 3: the headings come again in another order"):
        read("asset_id,asset_class\nP1,pump\nasset_class,asset_id\nfan,F1\n")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Wälzlager 80 °C \u2013 größer", "cp1252"),
        ("Manutenção da válvula", "cp1252"),
        ("Wymiana łożyska, uszkodzić pierścień", "cp1250"),
        ("Výměna těsnění čerpadla a řemenu", "cp1250"),
        ("Dişli yağ\u0131 değişimi", "cp1254"),
        ("Wälzlager überprüft, Öl", "cp850"),
        ("Замена подшипника насоса после сильной вибрации при пуске двигателя главного конвейера цеха", "cp1251"),
        ("Wälzlager 軸受", "utf-16-le"),
        ("Wälzlager 軸受", "utf-32"),
    ],
)
def test_encodings(read, text, encoding):
    assert read(orders(f'"{text}"').encode(encoding)).column("description") == [text]


@pytest.mark.parametrize(("text", "encoding"), [("Подшипник", "cp1251"), ("軸受交換", "cp932"), ("更换轴承", "gbk")])
def test_a_code_page_that_cannot_be_told_needs_the_setting(read, text, encoding):
    with pytest.raises(Undecided, match=f'"{text}" in {encoding}.*encoding'):
        read(orders(text).encode(encoding))
    assert read(orders(text).encode(encoding), f'site.encoding = "{encoding}"').column("description") == [text]


def test_text_is_tidied(read):
    found = read(
        orders(" a\u00a0b\u00a0", "e\u0301\0", "\x1b[31mred\x1b[0m", "NULL").encode().replace(b"red", b"r\xe9d")
    )
    assert found.column("description") == ["a b", "é", "réd", None]


@pytest.mark.parametrize(
    "content", [b"", b"%PDF-1.7\n", random.Random(0).randbytes(5000), b"Ask stores, then me.\n", b"{}"]
)
def test_what_is_no_export_is_named_and_passed_over(read, content):
    found = read(content, name="notes.bin")
    assert (found.contents.sheets, [name for name, _ in found.contents.skipped]) == ([], ["notes.bin"])
