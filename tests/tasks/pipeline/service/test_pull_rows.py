"""Pulling rows: from real PostgreSQL, and from servers built from the documents of Maximo's API and of OData."""

import json
import re
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qsl, urlencode, urlsplit

import psycopg
import pytest

from tests.support.publishing import publish_site, published_rows
from tests.support.servers import postgres_server, web_server
from tests.support.sites import write_site
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.service.pull import pull_exports

APIS = ["maximo", "odata2", "odata4"]
START = datetime(2024, 1, 1, tzinfo=UTC)


def pulling(tmp_path, source):
    site = write_site(tmp_path / "plant", f'[loading]\nsettle_seconds = 0\n[[pull]]\nsave_as = "orders"\n{source}')
    site.state.mkdir(exist_ok=True)
    return site


def pulled(site, field):
    return [row[field] for name in pull_exports(site) for row in json.loads((site.inbox / name).read_text())]


@pytest.fixture(scope="module")
def database():
    with postgres_server("hunter2-of-the-cmms") as url, psycopg.connect(url, autocommit=True) as connection:
        connection.execute("""
            create table orders as
            select n::text as work_order_id, 'P1' as asset_id, 'failure' as work_type, 1.234 as cost, 'done' as status,
                   date '2023-01-01' + 30 * n as reported_at, timestamp '2024-01-01' + n * interval '2 day' as changed
            from generate_series(1, 5) as n;
            create function empty_it() returns int language sql as 'delete from orders returning 1'""")
        yield url, connection.execute


@pytest.mark.slow
def test_a_query_brings_what_changed_and_the_change_wins(tmp_path, database, monkeypatch):
    url, sql = database
    monkeypatch.setenv("CMMS", url)
    query = "select *, '10:30 5%'::text as description from orders -- all of them"
    site = pulling(tmp_path, f'database_env = "CMMS"\nquery = "{query}"\nchanged = "changed"\noverlap_hours = 50')
    publish_site(site, "2023-06-05")
    assert published_rows(site, "select count(*) as n, max(cost) as cost from events") == [{"n": 5, "cost": 1.234}]

    sql("update orders set status = 'cancelled', changed = '2024-03-01' where work_order_id = '1'")
    assert sorted(pulled(site, "work_order_id")) == ["1", "4", "5"]
    sql("update orders set cost = 70, changed = '2024-04-01' where work_order_id = '2'")
    publish_site(site, "2023-06-05")
    assert published_rows(site, "select count(*) as n, max(cost) as cost from events") == [{"n": 4, "cost": 70}]
    pull_exports(site)
    assert pull_exports(site) == []

    for path in (site.warehouse, *site.inbox.iterdir()):
        path.unlink()
    assert len(pulled(site, "work_order_id")) == 5


@pytest.mark.parametrize("query", ["delete from orders returning *", "select empty_it()", "select 1 as a, 2 as a"])
def test_a_query_cannot_write_or_hide_a_column(tmp_path, database, monkeypatch, query):
    monkeypatch.setenv("CMMS", database[0])
    with pytest.raises(WearoutError, match="The query for orders"):
        pull_exports(pulling(tmp_path, f'database_env = "CMMS"\nquery = "{query}"'))
    assert database[1]("select count(*) from orders").fetchone() == (5,)


class Service:
    """Seven orders, changed two days apart, in pages of at most three. `mishap` strikes once, on the second page."""

    def __init__(self, api, mishap=None, *, links=True, counts=True):
        self.api, self.mishap, self.links, self.counts = api, mishap, links, counts
        self.changed = {number: START + timedelta(days=2 * number) for number in range(7)}
        self.tokens, self.logins = 0, []

    def body(self, asked):
        since = re.search(r"\d{4}-[\d:T+Z-]+", asked.get("oslc.where", asked.get("$filter", "")))
        assert asked.get("oslc.orderBy", asked.get("$orderby")) == ("+number" if self.api == "maximo" else "number")
        found = [item for item in self.changed.items() if not since or item[1] >= datetime.fromisoformat(since[0])]
        skip = int(asked.get("$skip", 0))
        mishap, self.mishap = (self.mishap, None) if skip else (None, self.mishap)
        rows = [{"number": number, "changed": self.written(at)} for number, at in found[skip : skip + 3]]
        link = f"/rows?{urlencode(asked | {'$skip': skip + 3})}" if self.links and skip + 3 < len(found) else None
        if mishap == "empty page":
            rows, link = [], None
        elif mishap == "repeated link":
            link = f"/rows?{urlencode(asked)}"
        elif str(mishap).startswith("http://"):
            link = mishap
        total = len(found) if self.counts else None
        return mishap, {
            "maximo": {"member": rows, "responseInfo": {"nextPage": link and {"href": link}, "totalCount": total}},
            "odata2": {"d": {"results": rows, "__next": link, "__count": total and str(total)}},
            "odata4": {"value": rows, "@odata.nextLink": link, "@odata.count": total},
        }[self.api]

    def written(self, moment):
        return f"/Date({moment.timestamp() * 1000:.0f}+0000)/" if self.api == "odata2" else moment.isoformat()

    def handler(service):
        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                self.rfile.read(int(self.headers["Content-Length"]))
                service.tokens += 1
                self.answer(200, json.dumps({"access_token": f"token{service.tokens}"}))

            def do_GET(self):
                service.logins.append(self.headers["apikey"] or self.headers["Authorization"])
                mishap, body = service.body(dict(parse_qsl(urlsplit(self.path).query)))
                text = "<html>Please log in</html>" if mishap == "login page" else json.dumps(body)
                self.answer(mishap if isinstance(mishap, int) else 200, text, cut=mishap == "dropped")

            def answer(self, status, text, cut=False):
                self.send_response(status)
                for heading, value in {"Content-Length": len(text), "Retry-After": 0, "Location": "/login"}.items():
                    self.send_header(heading, value)
                self.end_headers()
                self.wfile.write(text[: 40 if cut else None].encode())

            def log_message(self, *_):
                pass

        return Handler


def from_service(tmp_path, monkeypatch, api, address, login='options_env = { apikey = "SECRET" }'):
    monkeypatch.setenv("SECRET", "hunter2")
    paging = 'changed = "changed"\norder_by = "number"\npage_size = 3'
    return pulling(tmp_path, f'url = "http://{address}/rows"\napi = "{api}"\n{paging}\n{login}')


@pytest.mark.parametrize("api", APIS)
def test_every_page_comes_and_then_only_what_changed(tmp_path, monkeypatch, api):
    service = Service(api, 429)
    with web_server(service.handler()) as address:
        site = from_service(tmp_path, monkeypatch, api, address)
        assert pulled(site, "number") == list(range(7))
        service.changed[2] = START + timedelta(days=30)
        assert pulled(site, "number") == [2, 6]
    assert set(service.logins) == {"hunter2"}


@pytest.mark.parametrize("counts", [True, False])
def test_an_odata_service_that_gives_no_links_is_asked_for_the_rest(tmp_path, monkeypatch, counts):
    with web_server(Service("odata2", links=False, counts=counts).handler()) as address:
        assert pulled(from_service(tmp_path, monkeypatch, "odata2", address), "number") == list(range(7))


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("mishap", ["empty page", "repeated link", "login page", "dropped", 302, 401, 500])
def test_a_broken_pull_leaves_nothing_and_the_next_brings_all(tmp_path, monkeypatch, api, mishap):
    with web_server(Service(api, mishap, counts=api != "odata4").handler()) as address:
        site = from_service(tmp_path, monkeypatch, api, address)
        with pytest.raises(WearoutError, match=address):
            pull_exports(site)
        assert list(site.inbox.iterdir()) == []
        assert pulled(site, "number") == list(range(7))


def test_a_link_to_another_server_is_not_followed(tmp_path, monkeypatch):
    other = Service("maximo")
    with (
        web_server(other.handler()) as elsewhere,
        web_server(Service("maximo", f"http://{elsewhere}/rows").handler()) as address,
        pytest.raises(WearoutError, match="not given the credentials"),
    ):
        pull_exports(from_service(tmp_path, monkeypatch, "maximo", address))
    assert other.logins == []


def test_an_expired_token_is_renewed(tmp_path, monkeypatch):
    service = Service("odata4", 401)
    with web_server(service.handler()) as address:
        login = f'token_url = "http://{address}/token"\noptions_env = {{ client_secret = "SECRET" }}'
        assert pulled(from_service(tmp_path, monkeypatch, "odata4", address, login), "number") == list(range(7))
    assert service.logins == ["Bearer token1"] * 2 + ["Bearer token2"] * 2
