"""Decisions, corrections, PM plans and the register's other columns, from the inbox to the warehouse."""

import re

import duckdb
import openpyxl

from tests.support.sites import put_file, write_site
from wearout.sql import query
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.pipeline.warehouse.load import load_inbox


def stored(site, query):
    with duckdb.connect(site.warehouse, read_only=True) as db:
        return db.execute(query).fetchall()


def put_workbook(site, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(site.root / "book.xlsx")
    put_file(site.inbox / "review.xlsx", (site.root / "book.xlsx").read_bytes())


def test_a_review_workbook_gives_only_what_was_filled_in(tmp_path):
    site = write_site(tmp_path)
    put_workbook(
        site,
        About=[["How to use this"], ["Fill in the yellow cells."]],
        Intervals=[
            ["asset_class", "component", "advised_interval", "decision", "interval", "age_unit"],
            ["pump", "seal", 3360, "Approved", 3000, "h"],
            ["pump", "belt", 900, None, None, "hours"],
            ["pump", "shaft", 900, "ok?", None, "hours"],
            ["pump", "hose", 900, "approve", "12,000", "hours"],
            ["pump", "vane", 900, "approve", -5, "hours"],
        ],
        Costs=[["asset_class", "component", "failure_cost", "consequence"], ["fan", "belt", "$1200", "Safety"]],
        Orders=[
            ["work_order_id", "asset_id", "reported_at", "description", "work_type", "component", "renews"],
            ["1", "P1", "2024-01-13", "Seal", None, None, None],
            ["2", "P1", "2024-02-13", "Seal", "Failure", None, None],
            ["3", "P1", "2024-03-13", "Seal", None, None, "no"],
        ],
    )
    assert load_inbox(site).warnings == []
    assert stored(
        site, 'select component, decision, "interval", age_unit, failure_cost, consequence from decisions'
    ) == [
        ("seal", "approve", 3000, "hours", None, None),
        ("belt", None, None, None, 1200, "safety"),
    ]
    assert stored(site, "select work_order_id, work_type, renews from corrections order by 1") == [
        ("2", "failure", None),
        ("3", None, False),
    ]
    assert stored(site, "select rule from set_aside order by 1") == [
        ("impossible_interval",),
        ("unknown_decision",),
        ("unreadable_number",),
    ]


def test_plans_under_the_makers_headings_and_a_registers_other_columns(tmp_path):
    site = write_site(
        tmp_path,
        maximo="""
            PMNUM,DESCRIPTION,ASSETNUM,SITEID,WORKTYPE,FREQUENCY,FREQUNIT,NEXTDATE,STATUS
            1,Replace seal,P1,A,PM,6,MONTHS,2026-01-13,ACTIVE
            2,By the meter,P1,A,PM,0,DAYS,,ACTIVE
            """,
        sap="Maintenance Plan;MaintPlan Text;Equipment;Cycle;Unit\n3;Replace belt;P2;180;TAG\n",
        own="asset_class,interval\npump,4000\n",
        assets="""
            asset_id;asset_class;siteid;Length;Zone
            P1;pump;A;1.250,5;north
            P1;fan;B;n/a;south
            """,
    )
    load_inbox(site)
    assert stored(site, 'select plan_id, asset_id, asset_class, "interval", unit, site_id from plans order by 1') == [
        ("1", "P1", None, 6, "months", "A"),
        ("3", "P2", None, 180, "days", None),
        (None, None, "pump", 4000, None, None),
    ]
    assert stored(site, "select site_id, attributes from assets order by 1") == [
        ("A", {"Length": "1250.5", "Zone": "north"}),
        ("B", {"Zone": "south"}),
    ]
    put_file(site.inbox / "more.csv", b"asset_id,asset_class,siteid,Zone,Make\nP1,pump,A,east,KSB\n")
    load_inbox(site)
    assert stored(site, "select attributes from assets where site_id = 'A'") == [
        ({"Length": "1250.5", "Zone": "east", "Make": "KSB"},)
    ]


def test_a_glossarys_rows_count_as_loaded(tmp_path):
    rows = load_inbox(write_site(tmp_path, glossary="term,term_kind,component\ngland,phrase,seal\n")).rows
    assert str(rows) == "1 row read = 1 loaded + 0 duplicates + 0 set aside"
    assert set(re.findall(r"from warehouse\.(\w+)", query("warehouse/sheet_accounts"))) >= set(KINDS)
