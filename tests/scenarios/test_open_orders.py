"""A planner raises orders for the demo plant's jobs. The next night names them, and raises nothing twice."""

from datetime import date

import pytest

from tests.support.publishing import publish_site, published_rows
from tests.support.sites import put_file
from wearout.tasks.commands.demo import write_plant
from wearout.tasks.foundations.site import Site

OPEN_ORDERS = b"""\
work_order_id,asset_id,work_type,reported_at,completed_at,status,description,component,failure_mode,cost,downtime_hours
WO-20001,P-401,PM,2026-12-22 08:00,,APPR,Replace mechanical seal,,,,
WO-20002,G-601,PDM,2026-12-22 08:00,,INPRG,Replace gear set - high iron,,,,
WO-20003,F-507,CM,2026-12-22 09:00,,WAPPR,Replace bearing - high vibration found on route,,,,
WO-20004,P-304,PM,2026-12-22 08:00,,CAN,Replace mechanical seal,,,,
"""


@pytest.mark.slow
def test_jobs_name_their_open_orders_and_a_fault_stays_ranked(tmp_path):
    write_plant(tmp_path, date(2026, 12, 23))
    site = Site.open(tmp_path)
    publish_site(site, "2026-12-23")
    put_file(site.inbox / "open_orders.csv", OPEN_ORDERS)
    publish_site(site, "2026-12-23")

    covered = "select distinct work_order_id, asset_id, status from work_list"
    covered += " where work_order_id like 'WO-2000_' order by all"
    assert [tuple(row.values()) for row in published_rows(site, covered)] == [
        ("WO-20001", "P-401", "due"),
        ("WO-20002", "G-601", "due"),
        ("WO-20003", "F-507", "due"),
    ]
    assert published_rows(site, "from risk_ranking where asset_id = 'F-507' and component = 'bearing'")
    assert published_rows(site, "from work_list where status = 'withdrawn'") == []
    assert published_rows(site, "from lives where work_order_id like 'WO-2000_'") == []
