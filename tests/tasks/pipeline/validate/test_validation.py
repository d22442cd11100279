import pytest

from tests.support.sites import write_site
from tests.tasks.pipeline.warehouse.test_loading import NUMBERED, records
from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.ingest import read_file
from wearout.tasks.pipeline.meaning import interpret
from wearout.tasks.pipeline.validate import apply_rules
from wearout.tasks.pipeline.warehouse import load_inbox

BAD_ROWS = {
    "asset_id,work_type,reported_at,completed_at,downtime_hours\nP1,failure,2024-03-09,,": {
        "P1,failure,2024-03-09,2024-03-01,": "completed_before_reported",
        ",failure,2024-03-09,,": "missing_asset_id",
        "P1,failure,2024-04-09,,-3": "impossible_downtime_hours",
        "P1,failure,1925-04-09,,": "impossible_reported_at",
    },
    "asset_class,age,entry_age,count\nfan,5,0,1": {
        "fan,0,0,1": "impossible_age",
        "fan,-4,0,1": "impossible_age",
        "fan,5,5,1": "impossible_entry_age",
        "fan,5,0,2.5": "impossible_count",
    },
    "asset_class,age,entry_age,age_lower\nfan,5,,5": {
        "fan,5,-1,": "impossible_entry_age",
        "fan,5,,6": "impossible_age_lower",
        "fan,5,,-1": "impossible_age_lower",
    },
    "asset_id,inspected_at,parameter,value,finding\nP1,2024-01-01,noise,,ok": {"P1,2024-02-01,noise,,": "no_result"},
    "asset_id,asset_class,operating_hours_per_year\nP1,pump,4000": {
        "P2,pump,9000": "impossible_operating_hours_per_year",
        "P3,pump,100": "conflicting_asset",
        "P3,fan,100": "conflicting_asset",
    },
    "system_id,member,structure\nS,P1,series": {"S,P2,zigzag": "unknown_structure"},
    "asset_id,read_at,reading\nP1,2024-01-01,5": {"P1,2024-02-01,-5": "impossible_reading"},
    "asset_id,inspected_at,parameter,value\nP1,2024-01-01,noise,5": {"P1,2024-02-01,,5": "missing_parameter"},
}


@pytest.mark.parametrize("sound", BAD_ROWS)
def test_a_run_and_a_preview_set_the_same_rows_aside(tmp_path, sound):
    site = write_site(tmp_path, export="\n".join([sound, *BAD_ROWS[sound]]) + "\n")
    expected = list(enumerate(BAD_ROWS[sound].values(), start=3))
    assert load_inbox(site).validations[0]["statistics"]["unsuccessful_expectations"] > 0
    assert records(site, "select source_row, rule from quarantine order by all") == expected
    db = connect()
    (sheet,) = read_file(db, site.inbox / "export.csv", "export.csv", site.settings).sheets
    sheet = interpret(db, sheet, site.settings)
    apply_rules(db, sheet)
    assert (
        db.execute(f"select source_row, rule from {sheet.table} where rule is not null order by all").fetchall()
        == expected
    )


def test_a_message_names_the_file_row_cause_and_fix_in_local_time(tmp_path):
    orders = "asset_id,work_type,reported_at,completed_at\nP1,failure,2024-01-09,\nP1,failure,2024-03-09,2024-03-01\n"
    site = write_site(tmp_path, '[site]\ntimezone = "Asia/Tokyo"', orders=orders)
    load_inbox(site)
    assert records(site, "select message from quarantine")[0][0] == (
        "orders.csv, row 3: completed_at (2024-03-01) is before reported_at (2024-03-09). "
        "The row was set aside; correct it in the CMMS and export again."
    )


def test_the_results_name_the_columns_and_values_that_failed(tmp_path):
    site = write_site(tmp_path, systems="system_id,member,structure\nS,P1,series\nS,P2,zigzag\n")
    (failed,) = [result for result in load_inbox(site).validations[0]["results"] if not result["success"]]
    config = failed["expectation_config"]
    assert (config["type"], config["kwargs"]["column"]) == ("expect_column_values_to_be_in_set", "structure")
    assert config["meta"] == {"rule": "unknown_structure"}
    assert failed["result"]["partial_unexpected_list"] == ["zigzag"]


def orders(sound, bad=0):
    rows = [f"{n},P1,failure,2024-01-{n % 28 + 1:02},{n}" for n in range(sound)]
    return NUMBERED + "\n".join(rows + [f"x{n},P1,ZZ9,2024-01-05,1" for n in range(bad)]) + "\n"


def test_too_many_rows_set_aside_stop_the_run_until_the_limit_is_raised(tmp_path):
    with pytest.raises(WearoutError, match=r"orders.csv: 15 of 35 rows \(43%\).*row 22.*max_set_aside_share"):
        load_inbox(write_site(tmp_path, orders=orders(20, bad=15)))
    assert load_inbox(write_site(tmp_path, "[loading]\nmax_set_aside_share = 0.5")).rows.set_aside == 15


def test_an_export_that_shrinks_stops_the_run_until_it_is_accepted(tmp_path):
    load_inbox(write_site(tmp_path, orders=orders(60)))
    with pytest.raises(WearoutError, match="cut short: it has 5 rows where it had 60"):
        load_inbox(write_site(tmp_path, orders=orders(5)))
    assert load_inbox(write_site(tmp_path, '[loading]\naccept = ["orders.csv"]')).rows.loaded == 60


def expectation(name, kwargs):
    return f'[[expectations]]\nkind = "work_orders"\ntype = "{name}"\nkwargs = {{ {kwargs} }}'


def test_a_sites_own_expectation_sets_rows_aside(tmp_path):
    settings = expectation("expect_column_values_to_be_between", 'column = "cost", max_value = 17')
    site = write_site(tmp_path, settings, orders=orders(20))
    load_inbox(site)
    assert records(site, "select source_row from quarantine order by all") == [(20,), (21,)]


@pytest.mark.parametrize(
    ("name", "kwargs", "error", "message"),
    [
        ("expect_table_row_count_to_be_between", "min_value = 50", WearoutError, "with 20 observed"),
        ("expect_column_values_to_be_betwen", 'column = "cost"', UsageError, "mean expect_column_values_to_be_between"),
        ("expect_column_values_to_not_be_null", 'column = "price"', UsageError, "has no price"),
        ("expect_column_values_to_not_be_null", 'colum = "cost"', UsageError, "correct its kwargs"),
    ],
)
def test_a_sites_own_expectation_can_refuse_or_be_refused(tmp_path, name, kwargs, error, message):
    with pytest.raises(error, match=message):
        load_inbox(write_site(tmp_path, expectation(name, kwargs), orders=orders(20)))


def test_a_constant_completion_before_every_report_is_refused_with_its_cause(tmp_path):
    rows = "".join(f"P{number},failure,2024-01-01\n" for number in range(20))
    settings = '[[sources]]\nfiles = "*"\nconstants = { completed_at = "2020-01-01" }'
    with pytest.raises(WearoutError, match="is before reported_at"):
        load_inbox(write_site(tmp_path, settings, export="asset_id,work_type,reported_at\n" + rows))
