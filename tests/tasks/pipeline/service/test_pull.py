import contextlib
import os
import shutil
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler

import paramiko
import pytest

from tests.support.object_store import minio
from tests.support.publishing import fingerprint, publish_site, published_rows
from tests.support.servers import SftpServer, free_port, web_server
from tests.support.sites import write_site
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.settings import parse_settings
from wearout.tasks.pipeline.service.credentials import without_credentials
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.pull import pull_exports

PASSWORD = "correct horse/battery"
LOGIN = 'options_env = { password = "CMMS_PASSWORD" }'


@pytest.fixture
def exports(tmp_path):
    (tmp_path / "exports" / "2024").mkdir(parents=True)
    for name in ("orders.csv", "2024/Week [1].CSV", "notes.txt", "~$orders.csv", "big.csv.part"):
        (tmp_path / "exports" / name).write_text(name)
    return tmp_path / "exports"


@pytest.fixture
def server(exports, monkeypatch):
    monkeypatch.setenv("CMMS_PASSWORD", PASSWORD)
    with contextlib.closing(SftpServer(exports, PASSWORD)) as running:
        yield running


def pulling(tmp_path, *sources):
    settings = "[loading]\nsettle_seconds = 0\n" + "".join(f"[[pull]]\n{source}\n" for source in sources)
    site = write_site(tmp_path / "plant", settings)
    site.state.mkdir(exist_ok=True)
    return site


@pytest.mark.parametrize("way", ["folder", "file URL", "sftp"])
def test_only_new_and_changed_exports_are_copied(way, exports, server, tmp_path):
    url = {"folder": '"../exports"', "file URL": f'"{exports.as_uri()}"', "sftp": f'"{server.url}"\n{LOGIN}'}[way]
    site, before = pulling(tmp_path, f'url = {url}\nfiles = "*.csv*"\ninto = "cmms"'), fingerprint(exports)
    assert pull_exports(site) == ["cmms/2024/Week [1].CSV", "cmms/orders.csv"]
    assert fingerprint(exports) == before
    assert pull_exports(site) == []
    (exports / "orders.csv").write_text("a later export")
    assert pull_exports(site) == ["cmms/orders.csv"]
    assert [file.read_text() for file in site.inbox.glob("cmms/*") if file.is_file()] == ["a later export"]


def test_a_file_still_being_written_waits(exports, tmp_path, monkeypatch):
    site = pulling(tmp_path, 'url = "../exports/orders.csv"')
    with monkeypatch.context() as writer:
        writer.setattr(time, "sleep", lambda _: (exports / "orders.csv").write_text("more and more rows"))
        said = []
        assert pull_exports(site, said.append) == list(site.inbox.iterdir()) == []
    assert "orders.csv (still being written" in said[0]
    assert pull_exports(site) == ["orders.csv"]


def test_a_file_that_the_user_put_in_the_inbox_is_never_overwritten(exports, tmp_path):
    site = pulling(tmp_path, 'url = "../exports"')
    (site.inbox / "orders.csv").write_text("mine")
    with pytest.raises(WearoutError, match=r"orders\.csv .* would overwrite"):
        pull_exports(site)
    assert (site.inbox / "orders.csv").read_text() == "mine"


def test_a_server_that_is_down_may_come_back_and_stops_no_other_source(exports, tmp_path, monkeypatch):
    monkeypatch.setenv("CMMS_PASSWORD", PASSWORD)
    site = pulling(tmp_path, f'url = "sftp://cmms@127.0.0.1:{free_port()}/x"\n{LOGIN}', 'url = "../exports"')
    with pytest.raises(TransientError, match="could not be pulled"):
        pull_exports(site)
    assert (site.inbox / "orders.csv").exists()


@pytest.mark.parametrize(
    ("path", "password", "cause"), [("", "wrong", "refused the login"), ("/x", PASSWORD, "no such")]
)
def test_a_wrong_password_or_folder_is_not_tried_again(server, tmp_path, monkeypatch, path, password, cause):
    monkeypatch.setenv("CMMS_PASSWORD", password)
    with pytest.raises(WearoutError, match=cause) as refusal:
        pull_exports(pulling(tmp_path, f'url = "{server.url}{path}"\n{LOGIN}'))
    assert not isinstance(refusal.value, TransientError)


def test_a_server_with_another_key_is_not_given_the_password(server, tmp_path):
    site = pulling(tmp_path, f'url = "{server.url}"\n{LOGIN}')
    pull_exports(site)
    server.key = paramiko.ECDSAKey.generate()
    with pytest.raises(WearoutError, match="another key"):
        pull_exports(site)
    assert server.passwords_heard == 1


@pytest.mark.parametrize(
    "settings",
    [
        '[[pull]]\nurl = "sftp://cmms:hunter2@localhost/x"',
        '[[pull]]\nurl = "https://localhost/x.csv?token=hunter2"',
        '[[pull]]\nurl = "sftp://localhost/x"\noptions = { password = "hunter2" }',
        '[[pull]]\nurl = "x"\ninto = "../hunter2"',
        '[postgres]\nurl_env = "postgresql://me:hunter2@localhost/x"',
        '[alerts]\nurls_env = "json://localhost/hunter2"',
    ],
)
def test_credentials_in_the_settings_are_refused_and_not_repeated(settings):
    with pytest.raises(UsageError) as refusal:
        parse_settings(settings)
    assert "hunter2" not in str(refusal.value)


def test_credentials_are_taken_out_of_other_libraries_messages(monkeypatch):
    monkeypatch.setenv("CMMS_PASSWORD", PASSWORD)
    monkeypatch.setenv("WEAROUT_POSTGRES_URL", "postgresql://me:s%40crets@localhost/x")
    settings = parse_settings(f'[postgres]\n[[pull]]\nurl = "x"\n{LOGIN}')
    text = f"{PASSWORD}, correct%20horse%2Fbattery, s@crets or s%40crets"
    assert without_credentials(text, settings) == "***, ***, *** or ***"


def test_what_is_passed_over_or_unreadable_is_named_and_stops_nothing_else(exports, tmp_path, monkeypatch):
    (exports / "a link.csv").symlink_to("nowhere")
    (exports / "closed").mkdir()
    scandir, said = os.scandir, []

    def refusing(path):
        """Permissions do not stop root."""
        if str(path).endswith("closed"):
            raise PermissionError(13, "Permission denied")
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    site = pulling(tmp_path, 'url = "../exports"')
    with pytest.raises(WearoutError, match=r"a link\.csv \(.*link to nothing\), closed \(Permission denied\)"):
        pull_exports(site, said.append)
    assert sorted(path.name for path in site.inbox.iterdir()) == ["2024", "notes.txt", "orders.csv"]
    assert "big.csv.part (a partial copy), ~$orders.csv (a hidden" in said[0]


@pytest.mark.slow
def test_a_restore_a_slash_and_a_lost_warehouse_do_not_stop_the_exports(tmp_path):
    def export(name, *days):
        rows = "".join(f"{name},failure,2023-01-{day:02}\n" for day in days)
        (tmp_path / "exports" / f"{name}.csv").write_text(f"asset_id,work_type,reported_at\n{rows}")

    def failures_after_a_night():
        publish_site(site, "2023-02-01")
        return len(published_rows(site, "from events"))

    (tmp_path / "exports").mkdir()
    export("P1", 1), export("P2", 2)
    site = pulling(tmp_path, 'url = "../exports"')
    assert failures_after_a_night() == 2

    shutil.rmtree(site.state)
    export("P1", 1, 11)
    assert failures_after_a_night() == 3

    site = pulling(tmp_path, 'url = "../exports/"')
    export("P1", 1, 11, 21)
    (site.inbox / "P2.csv").unlink()
    assert pull_exports(site) == ["P1.csv"]
    site.warehouse.unlink()
    assert failures_after_a_night() == 4


@pytest.mark.parametrize("slash", ["", "/"])
def test_a_web_folder_gives_its_files_and_not_its_index(exports, tmp_path, slash):
    with web_server(partial(SimpleHTTPRequestHandler, directory=tmp_path)) as address:
        site = pulling(tmp_path, f'url = "http://{address}/exports{slash}"')
        assert pull_exports(site) == ["2024/Week [1].CSV", "notes.txt", "orders.csv"]
        assert (site.inbox / "2024/Week [1].CSV").read_text() == "2024/Week [1].CSV"
        assert pull_exports(site) == []


@pytest.mark.slow
def test_exports_are_pulled_from_minio(tmp_path, monkeypatch):
    import s3fs

    for name, value in {"S3_KEY": "wearout", "S3_SECRET": PASSWORD, "AWS_EC2_METADATA_DISABLED": "true"}.items():
        monkeypatch.setenv(name, value)
    with minio(tmp_path / "minio", "wearout", PASSWORD) as url:
        store = s3fs.S3FileSystem(key="wearout", secret=PASSWORD, endpoint_url=url)
        store.mkdir("cmms")
        store.pipe({"cmms/out/orders.csv": b"first", "cmms/out/2024/old.csv": b"old"})
        login = 'options_env = { key = "S3_KEY", secret = "S3_SECRET" }'
        site = pulling(tmp_path, f'url = "s3://cmms/out"\noptions = {{ endpoint_url = "{url}" }}\n{login}')
        assert pull_exports(site) == ["2024/old.csv", "orders.csv"]
        assert pull_exports(site) == []
        store.pipe("cmms/out/orders.csv", b"later")
        assert pull_exports(site) == ["orders.csv"]
    assert (site.inbox / "orders.csv").read_text() == "later"
