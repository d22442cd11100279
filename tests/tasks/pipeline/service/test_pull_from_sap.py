"""Pulling from CAP, SAP's own OData 4 server, which `make test-slow` installs."""

import json
import os
import socket
import subprocess
from pathlib import Path

import pytest

from tests.support.servers import free_port, wait_for
from tests.tasks.pipeline.service.test_pull_rows import pulled, pulling
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.service.pull import pull_exports

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[4]
MODULES = ROOT / "build" / "odata" / "node_modules"


def order(number, changed, kind="PM01"):
    return {
        "MaintenanceOrder": str(number),
        "MaintenanceOrderType": kind,
        "MaintenanceOrderDesc": "Replace seal",
        "Equipment": "10000001",
        "LastChangeDateTime": changed and f"{changed}T08:00:00Z",
    }


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="module")
def sap(tmp_path_factory):
    """The orders' address, and a function that sets them."""
    if not MODULES.is_dir() and not os.environ.get("CI"):
        pytest.skip("SAP's OData server is not installed; `make test-slow` installs it where there is npm")
    rows, port = tmp_path_factory.mktemp("sap") / "orders.json", free_port()
    command = ["node", ROOT / "tests" / "support" / "odata" / "server.js", rows, str(port)]
    with subprocess.Popen(command, cwd=rows.parent, env=os.environ | {"NODE_PATH": str(MODULES)}) as server:
        try:
            wait_for(lambda: server.poll() is not None or is_listening(port))
            url = f"http://127.0.0.1:{port}/odata/v4/maintenance/MaintenanceOrder"
            yield url, lambda orders: rows.write_text(json.dumps(orders))
        finally:
            server.terminate()


@pytest.mark.parametrize("paging", ['order_by = "MaintenanceOrder"\npage_size = 3', "page_size = 6", ""])
def test_later_nights_bring_what_changed_and_what_has_no_date(tmp_path, sap, paging):
    url, set_orders = sap
    own = """parameters = { "$filter" = "MaintenanceOrderType eq 'PM01' or MaintenanceOrderType eq 'A&B +'" }"""
    site = pulling(
        tmp_path, f'url = "{url}?sap-client=100"\napi = "odata4"\nchanged = "LastChangeDateTime"\n{own}\n{paging}'
    )
    orders = [order(number, f"2024-01-{number}") for number in range(10, 30, 2)]
    set_orders([*orders, order(30, "2024-01-30", kind="PM02")])
    assert pulled(site, "MaintenanceOrder") == [str(number) for number in range(10, 30, 2)]

    set_orders([order(10, "2024-02-09"), *orders[1:], order(31, None, kind="A&B +"), order(32, None, kind="PM02")])
    assert sorted(pulled(site, "MaintenanceOrder")) == ["10", "28", "31"]


def test_what_the_server_says_is_wrong_reaches_the_user(tmp_path, sap):
    with pytest.raises(WearoutError, match=r'HTTP 400.*Property "OrderNumber" does not exist'):
        pull_exports(pulling(tmp_path, f'url = "{sap[0]}"\napi = "odata4"\norder_by = "OrderNumber"'))
