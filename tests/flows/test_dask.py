"""`--dask`, against a real scheduler and two worker processes on loopback."""

import contextlib
import shutil
import signal
import socket
import sys
from pathlib import Path

import pytest

from tests.support.processes import started
from tests.support.publishing import fingerprint, publish_site, whole_run
from tests.support.servers import alert_receiver, free_port, wait_for
from tests.support.sites import COMMAND, wearout, write_site
from tests.support.small_plant import AS_OF, small_plant
from wearout.flows.orchestration import cluster as on_dask
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.publish import current_run

DASK = Path(sys.executable).parent / "dask"
NO_DASHBOARD = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")

# The first worker to get a batch of simulations removes a fuse, and sends itself a signal.
MISHAP = """
import os, signal
from reliability_core.systems import assessment

def dask_setup(worker):
    real = assessment.assess_batch
    def assess_batch(*arguments):
        try:
            os.remove({fuse!r})
        except OSError:
            return real(*arguments)
        os.kill(os.getpid(), signal.{signal})
    assessment.assess_batch = assess_batch
"""
# The first worker to publish is killed with its results half written.
KILLED_IN_MID_PUBLISH = """
import os, signal, sys

def dask_setup(worker):
    def watch(event, arguments):
        if event == "open" and ".scratch-" in str(arguments[0]) and str(arguments[0]).endswith("report.html"):
            try:
                os.remove({fuse!r})
            except OSError:
                return
            os.kill(os.getpid(), signal.{signal})

    sys.addaudithook(watch)
"""
NO_FOLDERS = """
from wearout.tasks.pipeline.service import remote
remote.can_run = lambda *_: False
"""


@contextlib.contextmanager
def dask_cluster(folder, workers, signal="SIGKILL", mishap=MISHAP):
    """The workers start in an empty folder, and are not restarted."""
    from distributed import Client

    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    (folder / "empty").mkdir()
    (folder / "fuse").touch()
    (folder / "mishap.py").write_text(mishap.format(fuse=str(folder / "fuse"), signal=signal))
    preload = ("--preload", folder / "mishap.py")
    with contextlib.ExitStack() as running:

        def start(name, *arguments):
            process = started(DASK, *arguments, *NO_DASHBOARD, log=folder / f"{name}.log", cwd=folder / "empty")
            return running.enter_context(process)

        processes = [start("scheduler", "scheduler", "--port", str(port))]
        for number in range(workers):
            processes.append(start(f"worker{number}", "worker", address, "--no-nanny", "--nthreads", "2", *preload))
        client = running.enter_context(Client(address, timeout=120, set_as_default=False))
        wait_for(lambda: len(client.nthreads()) == workers)
        yield address, client, processes


def local_tables(site, folder):
    return whole_run(publish_site(small_plant(folder / site.name, **site_differences(site.name)), AS_OF))


def site_differences(name):
    return {"failure_cost": {"north": 3000, "south": 9000}[name]}


@pytest.mark.slow
def test_where_workers_lack_the_folders_sites_get_the_tables_of_a_local_run_though_a_worker_is_killed(tmp_path):
    sites = [small_plant(tmp_path / name, **site_differences(name)) for name in ("north", "south")]
    with dask_cluster(tmp_path, 2, mishap=MISHAP + NO_FOLDERS) as (address, client, _):
        done = wearout("run", *(site.root for site in sites), "--as-of", AS_OF, "--dask", address)
        assert (done.returncode, done.stderr) == (0, "")
        assert not (tmp_path / "fuse").exists()
        assert len(client.nthreads()) == 1
        ran_there = client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.task_prefixes))
    assert {"study_lives", "advise", "assess_batch"} <= set(ran_there)
    for site in sites:
        assert whole_run(current_run(site)) == local_tables(site, tmp_path / "local")


@pytest.mark.slow
def test_whole_sites_go_to_workers_and_fail_apart_though_one_is_killed_in_mid_publish(tmp_path):
    sites = [small_plant(tmp_path / name, **site_differences(name)) for name in ("north", "south")]
    broken = write_site(tmp_path / "west", orders="asset_id,work_type,reported_at\nP1,failure,never")
    with dask_cluster(tmp_path, 2, mishap=KILLED_IN_MID_PUBLISH) as (address, client, _), alert_receiver() as alerts:
        roots = [site.root for site in (broken, *sites)]
        done = wearout("run", *roots, "--as-of", AS_OF, "--dask", address, env={"WEAROUT_ALERT_URLS": alerts[0]})
        assert not (tmp_path / "fuse").exists()
        assert len(client.nthreads()) == 1
        ran_there = client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.task_prefixes))
    assert ran_there == ["run_whole_site"]
    assert done.returncode == 1 and "west" in done.stderr and "Traceback" not in done.stderr
    assert [alert["title"] for alert in alerts[1] if "failed" in alert["title"]] == ["Wearout, west: the run failed"]
    for site in sites:
        assert sorted(path.name for path in site.published.iterdir()) == ["current", "runs"]
        assert whole_run(current_run(site)) == local_tables(site, tmp_path / "local")


@pytest.mark.slow
def test_a_scheduler_that_freezes_is_given_up_on(tmp_path, monkeypatch):
    for name in ("POLL_SECONDS", "CONNECT_SECONDS"):
        monkeypatch.setattr(on_dask, name, 3)
    with dask_cluster(tmp_path, 1) as (address, client, (scheduler, _)):
        client.close()
        with on_dask.on_cluster(address) as cluster, pytest.raises(WearoutError, match="has not answered for 2"):
            monkeypatch.setattr(on_dask, "ANSWER_SECONDS", 2)
            scheduler.send_signal(signal.SIGSTOP)
            cluster.map_batches(pow, [(2, 3)])
        scheduler.kill()


@pytest.mark.slow
def test_a_scheduler_that_dies_fails_the_run_with_one_message(tmp_path, plant):
    before = fingerprint(plant.published)
    with (
        dask_cluster(tmp_path, 1, "SIGSTOP") as (address, client, (scheduler, _)),
        started(COMMAND, "run", plant.root, "--dask", address, log=tmp_path / "run.log") as run,
    ):
        wait_for(lambda: not (tmp_path / "fuse").exists())
        client.close()
        scheduler.kill()
        assert run.wait(300) == 1
    said = (tmp_path / "run.log").read_text()
    assert said.count("the connection was lost") == 1
    assert "Traceback" not in said
    assert fingerprint(plant.published) == before


@pytest.mark.slow
def test_a_cluster_needs_a_worker_with_the_same_releases(tmp_path, monkeypatch):
    monkeypatch.setattr(on_dask, "WORKER_SECONDS", 1)
    with dask_cluster(tmp_path, 1) as (address, client, (_, worker)):
        other = tmp_path / "other" / "numba-0.1.dist-info"
        other.mkdir(parents=True)
        (other / "METADATA").write_text("Name: numba\nVersion: 0.1\n")
        client.run(lambda folder: __import__("sys").path.insert(0, folder), str(other.parent))
        with pytest.raises(WearoutError, match=r"has numba 0\.1, and this machine"), on_dask.on_cluster(address):
            pass
        shutil.rmtree(other)
        with on_dask.on_cluster(address) as cluster:
            assert cluster.map_batches(pow, [(2, 3), (3, 2)]) == [8, 9]
            worker.kill()
            with pytest.raises(WearoutError, match="has had no worker"):
                cluster.map_batches(pow, [(2, 3)])


def test_an_unreachable_scheduler_is_named_and_the_results_stay(plant):
    before, address = fingerprint(plant.published), f"tcp://127.0.0.1:{free_port()}"
    done = wearout("run", plant.root, "--dask", address)
    assert done.returncode == 1
    assert f"The Dask cluster at {address} cannot be used (it cannot be reached" in done.stderr
    assert fingerprint(plant.published) == before


def test_a_scheduler_that_never_answers_is_given_up_on(monkeypatch):
    monkeypatch.setattr(on_dask, "CONNECT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(WearoutError, match="timed out"):
        on_dask.check_scheduler(f"127.0.0.1:{silent.getsockname()[1]}")


@pytest.mark.parametrize("address", ["", "scheduler", "tcp://127.0.0.1:port", "http://127.0.0.1:8787"])
def test_a_malformed_address_is_wrong_usage(tmp_path, address):
    done = wearout("run", tmp_path, "--dask", address)
    assert done.returncode == 2
    assert "tcp://127.0.0.1:8786" in done.stderr
