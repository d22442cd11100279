"""What real servers do beyond the plain case: blanks, edits between pages, logins, certificates and dialects."""

import contextlib
import json
import sqlite3
import ssl
import subprocess
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest

from tests.support.servers import web_server
from tests.tasks.pipeline.service.test_pull_rows import pulled, pulling
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.pull import pull_exports, session
from wearout.tasks.pipeline.service.pull.subquery import as_subquery
from wearout.tasks.pipeline.warehouse import load_inbox


def answering(reply):
    """A handler from a function of the request and its parameters, which gives the status, the body and headers."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            form = self.rfile.read(int(self.headers["Content-Length"] or 0)).decode()
            status, body, headers = reply(self, dict(parse_qsl(form or urlsplit(self.path).query)))
            data = (body if isinstance(body, str) else json.dumps(body)).encode()
            self.send_response_only(status)
            for name, value in (headers | {"Content-Length": len(data)}).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(data * (self.command != "HEAD"))

        do_POST = do_HEAD = do_GET

    return Handler


class Maximo:
    """Leaves out null fields whatever it is asked, and calls `between_pages` before each page but the first."""

    def __init__(self, count):
        self.rows = [self.order(number, f"2024-01-{10 + 2 * number}") for number in range(count)]
        self.between_pages = lambda: None

    @staticmethod
    def order(number, changed, **more):
        usual = {"wonum": f"W{number}", "assetnum": "P-1", "worktype": "CM", "reportdate": "2024-01-02T08:00:00+00:00"}
        return usual | {"changedate": changed and f"{changed}T08:00:00+00:00"} | more

    def __call__(self, request, asked):
        assert "+" not in request.path
        if start := int(asked.get("start", 0)):
            self.between_pages()
        rows, where = self.rows, asked.get("oslc.where")
        if where == 'changedate!="*"':
            rows = [row for row in rows if not row["changedate"]]
        elif where:
            rows = [row for row in rows if (row["changedate"] or "") >= where.removeprefix("changedate>=").strip('"')]
        rows = sorted(rows, key=lambda row: [row[name[1:]] or "" for name in asked["oslc.orderBy"].split(",")])
        about = {"totalCount": len(rows)}
        if start + 3 < len(rows):
            about["nextPage"] = {"href": "/rows?" + urlencode(asked | {"start": start + 3}).replace("+", "%20")}
        members = [{name: value for name, value in row.items() if value} for row in rows[start : start + 3]]
        return 200, {"member": members, "responseInfo": about}, {}


@contextlib.contextmanager
def served(tmp_path, reply, settings, api="maximo", path="/rows"):
    with web_server(answering(reply)) as address:
        yield pulling(tmp_path, f'url = "http://{address}{path}"\napi = "{api}"\n' + settings.replace("HOST", address))


BY_CHANGE, BY_KEY = 'changed = "changedate"', 'changed = "changedate"\norder_by = "wonum, assetnum"'


def test_a_quiet_night_with_blank_fields_still_loads(tmp_path):
    maximo = Maximo(4)
    with served(tmp_path, maximo, f'{BY_KEY}\n[work_types]\nCM = "failure"') as site:
        pull_exports(site)
        maximo.rows = [maximo.order(7, "2024-03-01", worktype=None), maximo.order(8, None, worktype=None)]
        assert pulled(site, "worktype") == [None, None]
    rows = load_inbox(site).rows
    assert (rows.loaded, rows.set_aside) == (4, 2)


def test_a_selected_field_is_a_column_even_if_no_row_has_it(tmp_path):
    select = 'parameters = { "oslc.select" = "wonum, ACTFINISH,rel.asset{description,x},changedate" }'
    with served(tmp_path, Maximo(1), f"{BY_KEY}\n{select}") as site:
        (name,) = pull_exports(site)
    (row,) = json.loads((site.inbox / name).read_text())
    assert [field for field, value in row.items() if value is None] == ["actfinish"]


@pytest.mark.parametrize(
    ("order", "edit", "expected"),
    [
        (BY_CHANGE, lambda rows: rows[0].update(changedate="2024-03-01T08:00:00+00:00"), range(8)),
        (BY_KEY, lambda rows: rows.pop(0), range(1, 8)),
        (BY_KEY, lambda rows: rows.append(Maximo.order("", "2024-03-01")), range(8)),
    ],
)
def test_an_edit_between_pages_loses_and_doubles_no_row(tmp_path, order, edit, expected):
    maximo, edits = Maximo(8), [edit]
    maximo.between_pages = lambda: edits and edits.pop()(maximo.rows)
    with served(tmp_path, maximo, order) as site:
        assert sorted(pulled(site, "wonum")) == [f"W{number}" for number in expected]


def test_rows_that_never_keep_still_fail_the_pull(tmp_path):
    maximo, minutes = Maximo(8), iter(range(10, 60))
    maximo.between_pages = lambda: min(maximo.rows, key=lambda row: row["changedate"]).update(
        changedate=f"2024-03-01T08:{next(minutes)}:00+00:00"
    )
    with served(tmp_path, maximo, BY_CHANGE) as site, pytest.raises(WearoutError, match="name them in order_by"):
        pull_exports(site)
    assert list(site.inbox.iterdir()) == []


@pytest.mark.parametrize(
    ("login", "secret"),
    [
        ('options_env = { maxauth = "SECRET" }', "dXNlcjpwYXNz"),
        ('options_env = { maxauth = "SECRET" }', "user:pass"),
        ('options = { username = "user" }\noptions_env = { password = "SECRET" }', "pass"),
    ],
)
def test_maximos_own_login_is_sent_and_never_shown(tmp_path, monkeypatch, login, secret):
    def refuse(request, _):
        assert request.headers["maxauth"] == "dXNlcjpwYXNz"
        return 401, {"Error": {"message": "BMXAA7901E - dXNlcjpwYXNz is blocked."}}, {}

    monkeypatch.setenv("SECRET", secret)
    with served(tmp_path, refuse, f"{BY_KEY}\n{login}") as site, pytest.raises(WearoutError) as raised:
        pull_exports(site)
    assert '"BMXAA7901E - *** is blocked."' in str(raised.value)


@pytest.mark.parametrize(
    ("path", "settings"),
    [
        ("/rows?sap-client=200", ""),
        ("/rows", 'parameters = { sap-client = "200" }'),
        ("/rows", "options = { sap-client = 200 }"),
    ],
)
def test_saps_client_is_named_on_every_page(tmp_path, path, settings):
    def reply(_, asked):
        page = {"results": [{"key": asked.get("$skiptoken"), "client": asked.get("sap-client")}], "__count": "2"}
        return 200, {"d": page | ({} if "$skiptoken" in asked else {"__next": "rows?$skiptoken=1"})}, {}

    with served(tmp_path, reply, f'order_by = "key"\n{settings}', "odata2", path) as site:
        assert pulled(site, "client") == ["200", "200"]


def test_a_url_still_holds_no_credential(tmp_path):
    with pytest.raises(UsageError, match="does not belong in the URL"):
        pulling(tmp_path, 'url = "https://127.0.0.1/rows?sap-client=1&sap-password=x"\napi = "odata2"\norder_by = "a"')


@pytest.mark.parametrize(("scope", "outcome"), [("orders.read b", None), ("other", "no token.*No such scope")])
def test_a_token_is_asked_for_with_its_scope(tmp_path, scope, outcome):
    def reply(request, asked):
        if request.command == "GET":
            return 200, {"value": [{"key": request.headers["Authorization"]}], "@odata.count": 1}, {}
        if asked == {"grant_type": "client_credentials", "scope": "orders.read b"}:
            return 200, {"access_token": "t"}, {}
        return 400, {"error": "invalid_scope", "error_description": "No such scope"}, {}

    settings = f'order_by = "key"\ntoken_url = "http://HOST/token"\noptions = {{ scope = "{scope}" }}'
    refused = pytest.raises(WearoutError, match=outcome) if outcome else contextlib.nullcontext()
    with served(tmp_path, reply, settings, "odata4") as site, refused:
        assert pulled(site, "key") == ["Bearer t"]


def test_a_dated_retry_after_is_read_on_the_servers_clock(tmp_path, monkeypatch):
    waits, dates = [], {"Date": "Fri, 31 Dec 1999 23:59:20 GMT", "Retry-After": "Fri, 31 Dec 1999 23:59:59 GMT"}
    monkeypatch.setattr(session.time, "sleep", waits.append)
    with served(tmp_path, lambda *_: (503, "", dates), BY_KEY) as site, pytest.raises(TransientError):
        pull_exports(site)
    assert waits == [39] * 4


@pytest.mark.parametrize(
    "body",
    [
        {"error": {"code": "X", "message": {"lang": "en", "value": "No such field"}}},
        '<error><code>X</code><message xml:lang="en">No such field</message></error>',
        {"oslc:Error": {"oslc:message": "No such\nfield"}},
        "No such field",
    ],
)
def test_the_servers_own_words_are_quoted(tmp_path, body):
    with served(tmp_path, lambda *_: (400, body, {}), BY_KEY) as site, pytest.raises(WearoutError) as raised:
        pull_exports(site)
    assert 'HTTP 400 Bad Request: "No such field"' in str(raised.value)


@pytest.mark.parametrize("source", [f'/rows"\napi = "maximo"\n{BY_KEY}', '/orders.csv"'])
def test_a_companys_certificate_is_trusted_once_it_is_named(tmp_path, source):
    make = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out ca.pem -subj /CN=a"
    )
    subprocess.run([*make.split(), "-addext", "subjectAltName=IP:127.0.0.1"], cwd=tmp_path, check=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "ca.pem", tmp_path / "key.pem")
    with web_server(answering(lambda *_: (200, {"member": Maximo(1).rows}, {})), tls) as address:
        settings = f'url = "https://{address}{source}\n'
        with pytest.raises(WearoutError, match=r"not trusted \(.*self.signed.*ca_file"):
            pull_exports(pulling(tmp_path, settings))
        with pytest.raises(WearoutError, match=r"key.pem cannot be used \(it holds no certificate"):
            pull_exports(pulling(tmp_path, f'{settings}ca_file = "../key.pem"'))
        assert len(pull_exports(pulling(tmp_path, f'{settings}ca_file = "../ca.pem"'))) == 1


@pytest.mark.parametrize(
    ("empty", "old", "new"),
    [("00000000", "20240105", "20240301"), (0, 20240105080000, 20240301080000), ("", "2024-01-05", "2024-03-01")],
)
def test_dates_in_saps_tables_and_their_empty_date(tmp_path, monkeypatch, empty, old, new):
    monkeypatch.setenv("CMMS", f"sqlite:///{tmp_path}/sap.db")
    site = pulling(tmp_path, 'database_env = "CMMS"\nquery = "select * from aufk; -- all"\nchanged = "AEDAT"')
    with contextlib.closing(sqlite3.connect(tmp_path / "sap.db", isolation_level=None)) as db:
        db.execute("create table aufk (aufnr, aedat)")
        db.execute("insert into aufk values (1, ?), (2, ?), (3, ?)", [empty, old, new])
        assert pulled(site, "aufnr") == [1, 2, 3]
        db.execute("insert into aufk values (4, ?)", [empty])
        assert pulled(site, "aufnr") == [1, 3, 4]


@pytest.mark.parametrize(("scheme", "package"), [("hana", "sqlalchemy-hana"), ("mssql+pymssql", "Install pymssql")])
def test_a_missing_driver_is_named(tmp_path, monkeypatch, scheme, package):
    monkeypatch.setenv("CMMS", f"{scheme}://reader:secret@127.0.0.1/cmms")
    with pytest.raises(WearoutError, match=f"driver.*{package}"):
        pull_exports(pulling(tmp_path, 'database_env = "CMMS"\nquery = "select 1"'))


@pytest.mark.parametrize(
    ("query", "before", "inside"),
    [
        ("select a from t ORDER\nBY a desc;", "", "select a from t"),
        ("select top 5 a from t order by a", "", None),
        ("select a from t order by a offset 5 rows", "", None),
        ("select [order], 'order by (', rank() over (order by a) r from t /* order by */", "", None),
        (
            "with b as (select top 1 a from t order by a) select a from b order by 1",
            "with b as (select top 1 a from t order by a) ",
            "select a from b",
        ),
    ],
)
def test_sql_server_gets_a_subquery_that_it_allows(query, before, inside):
    assert as_subquery(query, "mssql") == f"{before}select * from (\n{inside or query}\n) pulled"
    assert as_subquery(query, "postgresql") == f"select * from (\n{query.rstrip(';')}\n) pulled"
