import pytest

from tests.support.publishing import fingerprint, publish_site, published_rows
from tests.support.sites import wearout
from tests.support.small_plant import AS_OF, add_orders, with_settings


@pytest.mark.slow
def test_check_names_bad_rows_and_idle_corrections_and_writes_nothing(plant):
    add_orders(plant, "more.csv", "9001,P-1,failure,2023-12-20,seal,", "9002,P-1,failure,soon,seal,")
    with_settings(plant.root, tables='[[corrections]]\nwork_order_id = "77"\nexclude = true\nnote = "Booked twice"')
    before = fingerprint(plant.root)
    done = wearout("check", plant.root)
    assert (done.returncode, done.stderr) == (0, "")
    assert "more.csv (work_orders): 2 rows read = 1 loaded + 0 duplicates + 1 set aside." in done.stdout
    assert "more.csv, row 3" in done.stdout
    assert "no order matches work_order_id 77" in done.stdout
    assert fingerprint(plant.root) == before


@pytest.mark.slow
def test_a_withdrawn_file_stays_out_until_it_is_put_back(plant):
    def faults():
        publish_site(plant, AS_OF)
        return len(published_rows(plant, "from risk_ranking"))

    assert wearout("withdraw", plant.root, plant.inbox / "readings.csv").returncode == 0
    assert faults() == 0
    assert wearout("withdraw", plant.root, "readings.csv", "--undo").returncode == 0
    assert faults() == 1
    mistyped = wearout("withdraw", plant.root, "reading.csv")
    assert mistyped.returncode == 2
    assert "readings.csv" in mistyped.stderr
