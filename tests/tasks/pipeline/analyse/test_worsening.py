"""Which machines are getting worse."""

from datetime import date, timedelta

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site


def orders(asset, work_type, year, every_days):
    days = (date(year, 1, 2) + timedelta(days=day) for day in range(0, 360, every_days))
    return "".join(f"{asset},{work_type},{day}\n" for day in days)


def test_a_machine_that_was_not_yet_in_use_is_not_getting_worse(tmp_path):
    both = "".join(
        orders(asset, "failure", 2022, 100) + orders(asset, "failure", 2023, 7) + orders(asset, "ignore", 2023, 20)
        for asset in ("old", "new")
    )
    site = write_site(
        tmp_path,
        "[site]\nrecords_start = 2022-01-01\nrecords_end = 2023-12-31",
        orders="asset_id,work_type,reported_at\n" + both + orders("old", "ignore", 2022, 20),
    )
    analysis = analyse(site, "2024-01-01", "asset_trends")
    assert rows(analysis, "select asset_id, worsening from asset_trends") == [{"asset_id": "old", "worsening": True}]
