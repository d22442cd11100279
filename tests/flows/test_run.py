import contextlib
import json
import os
import shutil
import subprocess

import pytest

from tests.support.processes import started
from tests.support.publishing import fingerprint, publish_site, published_rows, whole_run
from tests.support.servers import free_port, wait_for
from tests.support.sites import COMMAND, wearout
from tests.support.small_plant import AS_OF, small_plant, with_settings
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.service.lock import site_lock

# Runs in every Python that the command starts. It stops any attempt to leave the machine, and writes it down.
NETWORK_GUARD = """
import os, sys

def guard(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.bind"):
        host = arguments[1][0] if isinstance(arguments[1], tuple) else "localhost"
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    with open(os.environ["HOSTS_SEEN"], "a") as seen:
        print(host, file=seen)
    if host not in ("127.0.0.1", "::1", "localhost"):
        raise OSError("not this machine")

sys.addaudithook(guard)
"""


def in_a_terminal(*arguments, **options):
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    process = subprocess.Popen([COMMAND, *arguments], stdin=terminal, stdout=terminal, stderr=terminal, **options)
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError), os.fdopen(screen, "rb", buffering=0) as output:
        while chunk := output.read(4096):
            shown += chunk
    return process.wait(), shown.decode()


@pytest.mark.slow
@pytest.mark.parametrize("with_prefect", [False, True], ids=["alone", "with a Prefect server"])
def test_a_good_run_shows_progress_and_touches_neither_the_network_nor_the_home_folder(tmp_path, request, with_prefect):
    site = small_plant(tmp_path / "plant")
    for name in ("home", "guard", "flows"):
        (tmp_path / name).mkdir()
    (tmp_path / "guard" / "sitecustomize.py").write_text(NETWORK_GUARD)
    for name in ("tasks.py", "flows/__init__.py"):
        (tmp_path / name).write_text("raise SystemExit('the wrong module')")
    # A bare environment and a terminal: Prefect's telemetry keeps quiet by itself in CI, and when piped.
    env = {"HOME": "home", "PYTHONPATH": "guard", "HOSTS_SEEN": "hosts"}
    env = {name: str(tmp_path / path) for name, path in env.items()} | {"TERM": "xterm", "PATH": os.environ["PATH"]}
    if with_prefect:
        env["PREFECT_API_URL"] = request.getfixturevalue("server")["PREFECT_API_URL"]
    (tmp_path / "hosts").touch()

    code, shown = in_a_terminal("run", "plant", "--as-of", AS_OF, cwd=tmp_path, env=env)

    assert code == 0, shown
    assert "Traceback" not in shown
    assert "plant: fits" in shown and "done in" not in shown
    assert "rows read = " in shown and "P-1 seal" in shown
    hosts = set((tmp_path / "hosts").read_text().split())
    assert hosts <= {"127.0.0.1", "::1", "localhost"} and ("127.0.0.1" in hosts or not with_prefect)
    assert list((tmp_path / "home").iterdir()) == []
    assert whole_run(site.published / "current")["pm_intervals"][0]["action"] == "replace"


@pytest.mark.parametrize(
    ("mistake", "code", "cause"),
    [
        (lambda site: shutil.rmtree(site.inbox), 1, "inbox is missing"),
        (lambda site: [file.unlink() for file in site.inbox.iterdir()], 1, "inbox is empty"),
        (lambda site: (site.root / "wearout.toml").write_text("[site]\nshedule = 1"), 2, "Did you mean schedule?"),
    ],
    ids=["missing inbox", "empty inbox", "unknown setting"],
)
def test_a_refusal_leaves_the_results_alone(plant, mistake, code, cause):
    before = fingerprint(plant.published)
    mistake(plant)
    done = wearout("run", plant.root)
    assert (done.returncode, done.stderr.count("\n")) == (code, 1)
    assert cause in done.stderr
    assert fingerprint(plant.published) == before
    assert cause in json.loads((plant.state / "status.json").read_text())["failure"]


def test_a_busy_site_names_its_holder(plant):
    with site_lock(plant, "withdraw"):
        done = wearout("run", plant.root)
    assert done.returncode == 1
    assert f"`wearout withdraw` (process {os.getpid()} of" in done.stderr
    status = wearout("status", plant.root, "--json")
    assert (status.returncode, json.loads(status.stdout)["run_id"]) == (0, current_run(plant).name)


@pytest.mark.parametrize("day", ["31.01.2025", "2025-02-30", "0001-01-01"])
def test_a_bad_date_is_wrong_usage(tmp_path, day):
    done = wearout("run", tmp_path, "--as-of", day)
    assert (done.returncode, done.stderr.split()[:2]) == (2, ["--as-of", day])


@pytest.mark.slow
def test_one_site_failing_does_not_stop_the_next(plant, tmp_path):
    broken = small_plant(tmp_path / "broken")
    broken.warehouse.write_bytes(b"not a database")
    done = wearout("run", broken.root, plant.root, "--as-of", "2024-01-02")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1), done.stderr
    assert "warehouse.duckdb" in done.stderr
    assert "plant: publish done in" in done.stdout and "\x1b" not in done.stdout
    assert read_manifest(current_run(plant))["as_of"].startswith("2024-01-02")
    assert [wearout("status", site.root).returncode for site in (broken, plant)] == [1, 0]


@pytest.mark.slow
def test_a_backdated_run_becomes_current_only_when_asked_and_can_be_rolled_back(plant):
    first = current_run(plant)
    backdated = publish_site(plant, "2023-06-01")
    assert current_run(plant) == first != backdated
    dearer = publish_site(with_settings(plant.root, failure_cost=30_000), "2023-12-31", make_current=True)
    assert current_run(plant) == dearer
    [change] = published_rows(plant, "from changes where field = 'held_interval'")
    assert float(change["current"].split()[0]) < float(change["previous"].split()[0])
    assert "cost of a failure changed" in change["reason"]
    assert wearout("rollback", plant.root).returncode == 0
    assert current_run(plant) == first


@pytest.mark.slow
def test_an_unreachable_prefect_server_gets_one_message(plant):
    done = wearout("run", plant.root, env={"PREFECT_API_URL": f"http://me:hunter2@127.0.0.1:{free_port()}/api"})
    assert (done.returncode, done.stderr.count("\n")) == (1, 1), done.stderr
    assert "PREFECT_API_URL" in done.stderr and "hunter2" not in done.stderr


@pytest.mark.slow
def test_a_killed_command_leaves_no_process_and_no_lock(plant, tmp_path):
    with started(COMMAND, "run", plant.root, log=tmp_path / "log") as run:
        wait_for(lambda: "load done" in (tmp_path / "log").read_text())
        assert len(run.survivors()) == 1
        run.kill()
        wait_for(lambda: not run.survivors(), seconds=30)
    with site_lock(plant, "run"):
        assert "killed" in wearout("status", plant.root).stdout
