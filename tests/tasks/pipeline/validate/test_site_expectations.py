"""What a team that knows Great Expectations expects to work: conditions, severity, its suites and Data Docs."""

import json
import re

import pytest

from tests.support.sites import write_site
from tests.tasks.pipeline.warehouse.test_loading import records
from wearout.flows.commands.data_docs import data_docs as write_data_docs
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.validate.data_docs import data_docs
from wearout.tasks.pipeline.validate.library import library
from wearout.tasks.pipeline.warehouse import load_inbox

ORDERS = """
    WONUM,ASSETNUM,WORKTYPE,REPORTDATE,ACTTOTALCOST,Shift
    01,P1,CM,25.01.2024,"10,50",1
    02,P1,CM,26.01.2024,"900,00",2
    03,P1,PM,27.01.2024,"900,00",7
    04,<b>P2</b>,EM,28.01.2024,"20,00",1
"""
CHEAP = 'type = "expect_column_values_to_be_between"\nkwargs = { column = "cost", max_value = 100'


def site_with(tmp_path, entry):
    codes = '[work_types]\nCM = "failure"\nEM = "failure"\nPM = "replacement"'
    return write_site(tmp_path, f'{codes}\n[[expectations]]\nkind = "work_orders"\n{entry}', orders=ORDERS)


def set_aside(site):
    return [row for (row,) in records(site, "select source_row from quarantine order by 1")]


@pytest.mark.parametrize(
    "condition",
    [
        """'work_type == "failure"', condition_parser = 'pandas'""",
        """'col("work_type")=="failure"', condition_parser = 'great_expectations'""",
        '{ type = "comparison", column = { name = "work_type" }, operator = "==", parameter = "failure" }',
    ],
)
def test_a_row_condition_may_name_another_column(tmp_path, condition):
    site = site_with(tmp_path, f"{CHEAP}, row_condition = {condition} }}")
    load_inbox(site)
    assert set_aside(site) == [3]


@pytest.mark.parametrize(
    ("entry", "rows", "warning"),
    [
        (f'{CHEAP}, severity = "critical" }}', [3, 4], None),
        (f'{CHEAP}, severity = "warning" }}', [], "in rows 3, 4"),
        (f'{CHEAP} }}\nseverity = "info"', [], None),
        (f'{CHEAP} }}\nfiles = "other*"', [], None),
        ('type = "expect_table_row_count_to_equal"\nkwargs = { value = 9 }\nseverity = "warning"', [], "4 observed"),
    ],
)
def test_only_a_critical_failure_costs_rows(tmp_path, entry, rows, warning):
    site = site_with(tmp_path, entry)
    said = [text for text in load_inbox(site).warnings if "expectation" in text]
    assert set_aside(site) == rows
    assert [warning in text for text in said] == [True] * bool(warning)


def save_suite(tmp_path, *expectations):
    suite = library().ExpectationSuite(name="orders", expectations=list(expectations))
    (tmp_path / "orders.json").write_text(json.dumps(suite.to_json_dict()))


def test_a_teams_suite_sees_the_export_as_written_and_an_edit_takes_effect(tmp_path):
    gxe = library().expectations
    site = site_with(tmp_path, 'suite = "orders.json"')
    passing = [
        gxe.ExpectTableColumnsToMatchSet(column_set=["WONUM", "Shift"], exact_match=False),
        gxe.ExpectColumnValuesToMatchRegex(column="wonum", regex=r"^0\d$"),
        gxe.ExpectColumnValuesToBeBetween(column="REPORTDATE", min_value="2024-01-25T00:00:00"),
        gxe.ExpectColumnSumToBeBetween(column="ACTTOTALCOST", min_value=1830, max_value=1831),
    ]
    save_suite(
        tmp_path,
        *passing,
        gxe.ExpectColumnValuesToBeBetween(column="Shift", max_value=3, severity="warning"),
        gxe.ExpectColumnValuesToBeInSet(column="WORKTYPE", value_set=["CM", "PM"], description="EM is retired"),
    )
    (warning,) = [text for text in load_inbox(site).warnings if "expectation" in text]
    assert "expect_column_values_to_be_between:Shift failed, in row 4" in warning
    ((row, message),) = records(site, "select source_row, message from quarantine")
    assert row == 5 and "EM is retired" in message

    save_suite(tmp_path, *passing)
    assert load_inbox(site).rows.set_aside == 0
    save_suite(tmp_path, gxe.ExpectColumnToExist(column="SITEID"))
    with pytest.raises(WearoutError, match="expect_column_to_exist:SITEID failed"):
        load_inbox(site)


def test_a_suite_from_before_version_1_on_wearouts_columns(tmp_path):
    site = site_with(tmp_path, 'suite = "orders.json"')
    kwargs = {"column": "work_type", "value_set": {"$PARAMETER": "types"}, "result_format": "BASIC"}
    saved = {"expectations": [{"expectation_type": "expect_column_values_to_be_in_set", "kwargs": kwargs, "meta": {}}]}
    (tmp_path / "orders.json").write_text(json.dumps(saved))
    with pytest.raises(UsageError, match=r"No value found for \$PARAMETER types"):
        load_inbox(site)
    saved["evaluation_parameters"] = {"types": ["failure"]}
    (tmp_path / "orders.json").write_text(json.dumps(saved), encoding="utf-8-sig")
    load_inbox(site)
    assert set_aside(site) == [4]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "No such file"),
        ("{", "not JSON"),
        ("[1]", "no list of expectations"),
        ('{"expectations": []}', "no expectation"),
        ('{"expectations": [{"type": "a", "severity": "high"}]}', "severity"),
    ],
)
def test_a_file_that_is_no_suite_is_refused(tmp_path, text, cause):
    site = site_with(tmp_path, 'suite = "orders.json"')
    if text:
        (tmp_path / "orders.json").write_text(text)
    with pytest.raises(UsageError, match=f"orders.json cannot be used as a suite .*{cause}"):
        load_inbox(site)


def test_data_docs_show_what_failed_as_text_and_fetch_nothing(tmp_path):
    site = site_with(
        tmp_path, 'type = "expect_column_values_to_be_in_set"\nkwargs = { column = "asset_id", value_set = ["P1"] }'
    )
    page = data_docs(load_inbox(site).validations, "<i>plant")
    assert "orders.csv" in page and "1 unexpected values found" in page
    assert "&lt;b&gt;P2" in page and "<b>P2" not in page and "<i>plant" not in page
    assert not re.search(r"<script|<link|src=|href=\S*html|https?://", page)


@pytest.mark.slow
def test_data_docs_are_written_on_request(plant):
    write_data_docs(plant.root)
    assert "values must never be null" in (plant.root / "data_docs" / "index.html").read_text(encoding="utf-8")
