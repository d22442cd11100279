import threading
import time
from datetime import datetime

import pytest

from tests.support.sites import put_file, write_site
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.warehouse import load_inbox, open_records
from wearout.tasks.pipeline.warehouse.withdrawal import withdraw_file

NUMBERED = "work_order_id,asset_id,work_type,reported_at,cost\n"
JANUARY = NUMBERED + "1,P1,failure,2024-01-05,10\n2,P1,failure,2024-01-20,0\n"
FEBRUARY = NUMBERED + "2,P1,failure,2024-01-20,25\n3,P2,failure,2024-02-10,30\n"
UNNUMBERED = "asset_id,work_type,reported_at\n"


def records(site, sql="select work_order_id, cost from work_orders order by all"):
    with open_records(site, datetime(2025, 1, 1)) as db:
        return db.execute(sql).fetchall()


def counts(summary):
    return summary.rows.read, summary.rows.loaded, summary.rows.duplicates, summary.rows.set_aside


def test_loading_twice_reads_and_changes_nothing(tmp_path):
    site = write_site(tmp_path, orders=JANUARY)
    first = load_inbox(site)
    put_file(site.inbox / "orders.csv", JANUARY.encode())
    second = load_inbox(site)
    assert (first.files_read, second.files_read) == (["orders.csv"], [])
    assert counts(first) == counts(second) == (2, 2, 0, 0)


@pytest.mark.parametrize(("first", "second"), [(JANUARY, FEBRUARY), (FEBRUARY, JANUARY)])
def test_the_export_with_the_newer_record_wins_whichever_comes_first(tmp_path, first, second):
    load_inbox(write_site(tmp_path, a=first))
    site = write_site(tmp_path, b=second)
    assert counts(load_inbox(site)) == (4, 3, 1, 0)
    assert records(site) == [("1", 10), ("2", 25), ("3", 30)]


def test_a_number_used_again_for_another_asset_and_day_is_another_order(tmp_path):
    later = NUMBERED + "1,P9,failure,2025-01-01,5\n2,P2,failure,2024-01-20,7\n"
    site = write_site(tmp_path, a=JANUARY, b=later)
    load_inbox(site)
    assert records(site, "select work_order_id, asset_id from work_orders order by all") == [
        ("1", "P1"),
        ("1", "P9"),
        ("2", "P2"),
    ]


@pytest.mark.parametrize("names", ["ab", "ba"])
def test_between_equally_new_exports_the_order_that_has_got_further_wins(tmp_path, names):
    site = write_site(tmp_path, **dict(zip(names, [JANUARY, JANUARY.replace(",0\n", ",40\n")], strict=True)))
    load_inbox(site)
    assert records(site) == [("1", 10), ("2", 40)]


def test_a_file_saved_again_may_take_a_cost_back(tmp_path):
    load_inbox(write_site(tmp_path, a=JANUARY))
    site = write_site(tmp_path, a=JANUARY.replace(",10\n", ",0\n"))
    load_inbox(site)
    assert records(site) == [("1", 0), ("2", 0)]


def test_identical_rows_without_numbers_count_once(tmp_path):
    row, other = "P1,failure,2024-01-05\n", "P1,failure,2024-03-05\n"
    site = write_site(tmp_path, a=UNNUMBERED + row + row, b=UNNUMBERED + row + other)
    assert counts(load_inbox(site)) == (4, 2, 2, 0)


def test_only_the_rows_that_are_new_are_validated(tmp_path):
    load_inbox(write_site(tmp_path, orders=JANUARY))
    summary = load_inbox(write_site(tmp_path, orders=JANUARY + "3,P2,failure,2024-02-10,30\n"))
    assert [result["rows_validated"] for result in summary.validations] == [1]


def test_a_changed_mapping_reaches_a_file_that_has_left_the_inbox(tmp_path):
    mapping = '[[sources]]\nfiles = "old.csv"\nwork_types = {{ X1 = "{}" }}'
    site = write_site(tmp_path, mapping.format("failure"), old=UNNUMBERED + "P9,X1,2023-01-05\n", new=JANUARY)
    load_inbox(site)
    (site.inbox / "old.csv").unlink()
    site = write_site(tmp_path, mapping.format("overhaul"))
    load_inbox(site)
    assert records(site, "select work_type from work_orders where asset_id = 'P9'") == [("overhaul",)]


def test_withdrawing_a_file_brings_back_what_it_replaced(tmp_path):
    site = write_site(tmp_path, a=JANUARY, b=FEBRUARY)
    load_inbox(site)
    assert withdraw_file(site, "b.csv") == 1
    load_inbox(site)
    assert records(site) == [("1", 10), ("2", 0)]
    withdraw_file(site, "b.csv", undo=True)
    load_inbox(site)
    assert len(records(site)) == 3
    with pytest.raises(UsageError, match=r"nearest names are: b\.csv"):
        withdraw_file(site, "b.cvs")


def test_a_mended_row_leaves_the_quarantine(tmp_path):
    site = write_site(tmp_path, orders=JANUARY + "3,P1,failure,soon,5\n")
    assert counts(load_inbox(site)) == (3, 2, 0, 1)
    assert records(site, "select source_row, record from quarantine") == [(4, "3,P1,failure,soon,5")]
    write_site(tmp_path, orders=JANUARY + "3,P1,failure,2024-01-30,5\n")
    assert counts(load_inbox(site)) == (6, 3, 3, 0)


def test_lifetimes_keep_ties_but_not_copies_or_old_versions(tmp_path):
    heading = "asset_class,age\n"
    site = write_site(tmp_path, a=heading + "fan,5\nfan,5\nfan,70\n", b=heading + "fan,5\nfan,9\n")
    load_inbox(site)
    write_site(tmp_path, a=heading + "fan,5\nfan,5\nfan,7\n", copy=heading + "fan,9\nfan,5\n")
    load_inbox(site)
    assert records(site, "select list(age order by age) from lifetimes") == [([5, 5, 5, 7, 9],)]


def test_a_later_register_keeps_the_columns_that_it_lacks(tmp_path):
    load_inbox(write_site(tmp_path, a="asset_id,asset_class,criticality\nP1,pump,A\nP2,fan,B\n"))
    site = write_site(tmp_path, b="asset_id,asset_class\nP1,motor\n")
    load_inbox(site)
    assert records(site, "select asset_class, criticality from register order by asset_id") == [
        ("motor", "A"),
        ("fan", "B"),
    ]


def test_a_file_being_copied_waits_and_lock_files_are_skipped(tmp_path):
    site = write_site(tmp_path, a=JANUARY)
    put_file(site.inbox / "~$orders.xlsx", b"lock")
    growing, done = site.inbox / "b.csv", threading.Event()
    growing.write_text(NUMBERED)

    def copy_slowly():
        for number in range(10, 1000):
            with growing.open("a") as file:
                file.write(f"{number},P2,failure,2024-02-10,30\n")
            if done.wait(0.05):
                return

    copier = threading.Thread(target=copy_slowly)
    copier.start()
    summary = load_inbox(site)
    done.set()
    copier.join()
    assert summary.warnings == ["b.csv is still being copied, and waits for the next run."]
    assert counts(summary) == (2, 2, 0, 0)
    time.sleep(0.1)
    assert load_inbox(site).files_read == ["b.csv"]


def test_a_missing_or_empty_inbox_is_refused(tmp_path):
    with pytest.raises(WearoutError, match="inbox is missing"):
        load_inbox(Site.open(tmp_path))
    site = write_site(tmp_path)
    with pytest.raises(WearoutError, match="inbox is empty"):
        load_inbox(site)
    assert not site.warehouse.exists()
