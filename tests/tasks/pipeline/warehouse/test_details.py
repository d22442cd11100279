"""An order's labour, crew, plan and due date, and an asset's status, reach the stages."""

from datetime import datetime

from tests.support.sites import write_site
from wearout.tasks.pipeline.warehouse import load_inbox
from wearout.tasks.pipeline.warehouse.records import open_records

ORDERS = """wonum,assetnum,worktype,reportdate,actlabhrs,Craft,pmnum,Due Date
1,P1,CM,2024-01-05,2:30,fitters,PM-7,2024-01-20
2,P1,CM,2024-02-05,see note,,,ASAP
"""


def test_details_are_carried_and_an_unreadable_one_costs_no_order(tmp_path):
    site = write_site(tmp_path, orders=ORDERS, assets="asset_id,asset_class,Asset Status\nP1,pump,OPERATING\n")
    load_inbox(site)
    with open_records(site, datetime(2025, 1, 1)) as db:
        orders = db.execute("select labour_hours, crew, plan_id, due_at from work_orders order by reported_at")
        assert orders.fetchall() == [(2.5, "fitters", "PM-7", datetime(2024, 1, 20)), (None, None, None, None)]
        assert db.execute("select status from register").fetchall() == [("OPERATING",)]
