"""What a later export says by what it holds, and by what it lacks."""

from datetime import date, datetime, timedelta

import pytest

from tests.support.sites import write_site
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.meaning.progress import has_started, is_out_of_service
from wearout.tasks.pipeline.warehouse import load_inbox
from wearout.tasks.pipeline.warehouse.records import copy_records
from wearout.tasks.pipeline.warehouse.store import working_database

HEADINGS = "work_order_id,asset_id,work_type,reported_at,status\n"
HISTORY = [f"{n},P{n % 3},failure,{date(2022, 1, 1) + timedelta(30 * n)},COMP" for n in range(24)]
OPEN, LATER = "90,P1,replacement,2024-02-01,APPR", "91,P2,failure,2024-03-01,COMP"
COMPLETE = '[[sources]]\nfiles = "orders*"\ncomplete = true'
REGISTER = "asset_id,asset_class,installed_at\n" + "".join(f"P{n},pump,2020-01-01\n" for n in range(4))


def orders(*rows):
    return HEADINGS + "".join(f"{row}\n" for row in rows)


@pytest.fixture
def load(tmp_path):
    """Loads the given files, and returns a function that queries the records. Their notices are `load.notices`."""

    def loading(settings="", as_of=datetime(2025, 1, 1), **files):
        site = write_site(tmp_path, settings, **files)
        loading.summary = load_inbox(site)
        db = working_database(site)
        loading.notices = " ".join(text for _, text in copy_records(db, site, as_of).notices)
        return lambda sql="select work_order_id, missing_from from work_orders where is_open": db.sql(sql).fetchall()

    return loading


@pytest.mark.parametrize("changes", ["changes", "orders", "z"])
def test_an_order_moves_forward_with_no_later_date_and_never_back(load, changes):
    whole = orders(OPEN, LATER)
    load(orders=whole)
    assert load(**{changes: orders(OPEN.replace("APPR", "INPRG"))})("select bool_or(has_started) from work_orders") == [
        (True,)
    ]
    assert load(**{changes: orders(OPEN.replace("APPR", "CAN"))})() == []
    assert load(stale=whole)() == []


def test_a_file_saved_again_with_newer_records_may_reopen_an_order(load):
    load(orders=orders(OPEN.replace("APPR", "COMP")))
    assert load(orders=orders(OPEN, LATER))() == [("90", None)]


@pytest.mark.parametrize("name", ["orders", "orders_2"])
def test_a_complete_export_takes_away_what_it_lacks(load, name):
    load(COMPLETE, orders=orders(*HISTORY[:4], OPEN))
    read = load(COMPLETE, **{name: orders(*HISTORY[1:4])})
    assert read("select list(work_order_id order by 1) from work_orders") == [(["1", "2", "3"],)]
    assert load.summary.rows.read == 8


def test_a_complete_export_speaks_for_open_orders_of_other_files_once_it_is_newer(load):
    load(COMPLETE, orders=orders(*HISTORY), past=orders("80,P1,failure,2020-01-01,COMP"))
    load(COMPLETE, changes=orders(OPEN))
    assert load(COMPLETE, orders=orders(*HISTORY[1:]))() == [("90", "orders.csv")]
    read = load(COMPLETE, orders=orders(*HISTORY, LATER))
    assert (read(), read("select count(*) from work_orders")) == ([], [(26,)])


def test_a_row_that_is_set_aside_has_not_vanished(load):
    load(COMPLETE, orders=orders(*HISTORY[:4], OPEN))
    assert load(COMPLETE, orders=orders(*HISTORY[:4], OPEN.replace("2024-02-01", "soon")))() == [("90", None)]


@pytest.mark.parametrize("name", ["orders_10", "orders_9"])
def test_a_complete_export_that_lags_takes_nothing_away(load, name):
    load(COMPLETE, orders_10=orders(*HISTORY[1:6], OPEN))
    read = load(COMPLETE, **{name: orders(*HISTORY[:4])})
    assert read("select list(work_order_id order by 1) from work_orders") == [(["1", "2", "3", "4", "5", "90"],)]
    assert "a later complete export" in load.summary.warnings[0]


def test_a_file_of_changes_that_is_called_complete_is_refused(load):
    load(COMPLETE, orders=orders(*HISTORY))
    with pytest.raises(WearoutError, match=r"orders_new\.csv is the whole list .* only 0 of 24"):
        load(COMPLETE, orders_new=orders(LATER))


@pytest.mark.parametrize(
    ("settings", "history", "left"),
    [
        ("", HISTORY, []),
        ("", HISTORY[:5], [("90", "orders.csv")]),
        (COMPLETE.replace("true", "false"), HISTORY, [("90", None)]),
    ],
)
def test_an_open_order_is_gone_from_an_evidently_whole_export_and_else_marked(load, settings, history, left):
    load(settings, orders=orders(*history, OPEN))
    assert load(settings, orders=orders(*history, LATER))() == left
    assert load(settings, orders=orders(*history, OPEN, LATER))() == [("90", None)]


def test_a_window_of_recent_orders_says_nothing_of_an_older_one(load):
    old = "90,P1,replacement,2022-01-15,APPR"
    load(orders=orders(old, *HISTORY))
    assert load(orders=orders(*HISTORY[1:], LATER))() == [("90", None)]


def test_complete_readings_replace_the_earlier_ones(load):
    settings, headings = COMPLETE.replace("orders", "meters"), "asset_id,read_at,reading\n"
    load(settings, meters=f"{headings}P1,2024-01-01,5\nP1,2024-02-01,99\n")
    read = load(settings, meters=f"{headings}P1,2024-01-01,5\nP1,2024-02-02,9\n")
    assert read("select reading from meters order by 1") == [(5,), (9,)]


def test_an_asset_that_leaves_the_register_or_service_is_retired_at_its_last_record(load):
    retired = "select asset_id, retired_at::DATE::VARCHAR from register where retired_at is not null order by 1"
    load(assets=REGISTER, orders=orders(*HISTORY[:6]))
    assert load(assets=REGISTER.replace("P1,pump,2020-01-01\n", ""))(retired) == [("P1", "2022-05-01")]
    assert "left the register, and get no work (P1, not in assets.csv)" in load.notices
    assert load(assets=REGISTER)(retired) == []
    statuses = "asset_id,asset_class,status\nP2,pump,DECOMMISSIONED\nP3,pump,NOT READY\n"
    assert load(assets=statuses)(retired) == [("P2", "2022-05-31")]
    assert load(as_of=datetime(2022, 4, 1))(retired) == []


def test_a_register_of_changed_rows_retires_nothing_however_it_overlaps(load):
    more = "".join(f"Q{n},pump,2020-01-01\n" for n in range(9))
    load(assets=REGISTER + more, changes=REGISTER)
    read = load(changes=REGISTER.replace("P1,pump,2020-01-01\n", ""))
    assert read("from register where retired_at is not null") == []


def test_an_asset_whose_history_moves_is_followed(load):
    readings = "asset_id,read_at,reading\nP1,2024-01-01,5\n"
    load(assets=REGISTER, orders=orders(*HISTORY), meters=readings)
    read = load(assets=REGISTER.replace("P1", "PU-1"), orders=orders(*HISTORY).replace("P1", "PU-1"))
    assert read("select asset_id, retired_at from register order by 1") == [
        (n, None) for n in ("P0", "P2", "P3", "PU-1")
    ]
    assert read("select asset_id from meters") == [("PU-1",)]
    assert read("from former_ids") == [("P1", "PU-1")]
    assert '"P1" = "PU-1"' in load.notices
    assert load('[renamed_assets]\nP1 = "P1"')("from former_ids") == []


def test_orders_moved_to_another_registered_asset_are_a_correction(load):
    load(assets=REGISTER, orders=orders(*HISTORY[:6]))
    assert load(orders=orders(*HISTORY[:6]).replace("P1", "P3"))("from former_ids") == []


def test_a_renumbering_that_is_set_joins_records_with_no_numbers(load):
    log = "asset_id,work_type,reported_at\n{},failure,2023-01-05\n"
    settings = '[renamed_assets]\np1 = "X"\nX = "PU-1"\nP77 = "P78"'
    read = load(settings, assets=REGISTER + "PU-1,pump,2024-01-01\n", a=log.format("P1"), b=log.format("PU-1"))
    assert read("select asset_id from work_orders") == [("PU-1",)]
    assert read("select count(*), max(year(installed_at)) from register") == [(4, 2020)]
    assert "no record has (P77)" in load.notices
    with pytest.raises(UsageError, match="go round in a circle"):
        load('[renamed_assets]\nA = "B"\nB = "A"')


def test_statuses_are_read_as_people_write_them():
    assert all(map(has_started, ["INPRG", "REL PCNF PRT", "REL GMPS", "In Progress", "En ejecución", "30 - Started"]))
    assert not any(map(has_started, ["APPR", "REL PRT", "Not started", "To be started", "WMATL"]))
    assert all(map(is_out_of_service, ["INACTIVE", "INST INAK", "Scrapped", "Out-of-Service", "Außer Betrieb"]))
    assert not any(map(is_out_of_service, ["OPERATING", "ACTIVE", "NOT READY", "To be scrapped", "In service"]))
    assert is_out_of_service("ZZ9", own=["zz9"])


def test_a_complete_stock_list_takes_away_the_parts_that_it_lacks(load):
    complete = '[[sources]]\nfiles = "stock*"\ncomplete = true'
    load(complete, stock_1="part_number,component\nA,seal\nB,belt\n")
    assert load(complete, stock_2="part_number,component\nA,seal\n")("select part_number from stock") == [("A",)]
