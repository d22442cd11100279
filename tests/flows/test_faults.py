"""Whatever happens to a run, readers see a whole one, and the next gives what an undisturbed one would."""

import contextlib
import random
import shutil
import signal
import subprocess
import sys

import pytest

from tests.support.doomed_run import doomed_run, kill_before_change, kill_during, limit_file_size
from tests.support.publishing import fingerprint, publish_site, whole_run
from tests.support.small_plant import add_orders, with_settings
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.publish.runs import kept_runs
from wearout.tasks.pipeline.service.status import site_status

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL and fork")]

TONIGHT = "2024-02-01"
KILLS, KILLS_IN_A_ROW = 50, 5


def with_a_new_export(root):
    site = with_settings(root, tables="[publish]\nkeep_runs = 1")
    add_orders(site, "new.csv", "9001,P-3,failure,2024-01-05,seal,Gone", "9002,P-1,failure,2024-01-20,seal,Gone")
    return site


@pytest.fixture
def site(plant):
    return with_a_new_export(plant.root)


@pytest.fixture(scope="module")
def undisturbed(published_plant, tmp_path_factory):
    """Last night's tables, tonight's, those of tonight run twice, and how long tonight's steps take."""
    root = shutil.copytree(published_plant.root, tmp_path_factory.mktemp("undisturbed") / "plant", symlinks=True)
    site = with_a_new_export(root)
    old, new = whole_run(current_run(site)), whole_run(publish_site(site, TONIGHT))
    seconds = read_manifest(current_run(site))["stage_seconds"]
    assert new["changes"] and len(new["events"]) == len(old["events"]) + 2
    return {"old": old, "new": new, "again": whole_run(publish_site(site, TONIGHT)), "seconds": seconds}


def what_readers_see(site, undisturbed):
    for run in kept_runs(site):
        whole_run(run)
    tables = whole_run((site.published / "current").resolve())
    seen = [name for name in ("old", "new", "again") if undisturbed[name] == tables]
    assert seen, "the current run is neither last night's nor tonight's"
    return seen[0]


def assert_recovers(site, undisturbed):
    expected = "new" if what_readers_see(site, undisturbed) == "old" else "again"
    assert whole_run(publish_site(site, TONIGHT)) == undisturbed[expected]
    assert sorted(path.name for path in site.published.iterdir()) == ["current", "runs"]
    assert site_status(site, utc_now()).state == "ok"


@pytest.mark.parametrize("seed", range(KILLS // KILLS_IN_A_ROW))
def test_sigkill_at_seeded_points(site, undisturbed, seed):
    """Each kill but the first also falls on a run that is recovering from the one before."""
    draw, seconds = random.Random(seed), undisturbed["seconds"]
    writing = seconds["publish"] + seconds["report"]
    for doom in (
        (kill_before_change, site.state, draw.randint(1, 8)),
        (kill_during, "load", draw.random() * min(seconds["load"], 1.5)),
        (kill_during, draw.choice(["records", "lives", "fits", "decisions"]), draw.random() * 0.05),
        (kill_during, "publish", draw.random() * writing),
        (kill_before_change, site.published, 8 + seed),
    ):
        assert doomed_run(site, TONIGHT, *doom) == (-signal.SIGKILL, None)
        what_readers_see(site, undisturbed)
    assert_recovers(site, undisturbed)


def test_a_run_killed_just_before_it_became_current_issued_no_jobs(site, undisturbed):
    last_night = current_run(site)
    assert doomed_run(site, TONIGHT, kill_before_change, site.published / "current", 1) == (-signal.SIGKILL, None)
    assert current_run(site) == last_night and len(kept_runs(site)) == 2
    assert_recovers(site, undisturbed)


@pytest.mark.parametrize("limit", [20, 10_000, 6_000_000])
def test_files_that_cannot_grow(site, undisturbed, limit):
    before = fingerprint(site.published)
    code, message = doomed_run(site, TONIGHT, limit_file_size, limit)
    assert code == 1 and "disk is full" in message, message
    assert fingerprint(site.published) == before
    assert_recovers(site, undisturbed)


@contextlib.contextmanager
def small_disk(folder):
    folder.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=96m", "tmpfs", folder], capture_output=True).returncode:
        pytest.skip("this user may not mount a file system")
    try:
        yield folder
    finally:
        subprocess.run(["umount", "--lazy", folder], check=True)


def test_a_full_disk(site, undisturbed, tmp_path):
    with small_disk(tmp_path / "disk") as disk:
        site = Site.open(shutil.copytree(site.root, disk / "plant", symlinks=True))
        before = fingerprint(site.published)
        for free in (0, 10_000, 3_000_000):
            (disk / "filler").unlink(missing_ok=True)
            (disk / "filler").write_bytes(bytes(shutil.disk_usage(disk).free - free))
            with pytest.raises(WearoutError, match="disk is full"):
                publish_site(site, TONIGHT)
            assert fingerprint(site.published) == before
            assert site_status(site, utc_now()).state == "failed"
        (disk / "filler").unlink()
        assert_recovers(site, undisturbed)


@pytest.mark.parametrize("remedy", ["restore a backup", "rebuild from the inbox"])
def test_a_damaged_warehouse(site, undisturbed, remedy):
    backup, before = site.warehouse.read_bytes(), fingerprint(site.published)
    for damaged in (backup[: len(backup) // 3], backup[:12_288] + bytes(len(backup) - 12_288)):
        site.warehouse.write_bytes(damaged)
        with pytest.raises(WearoutError, match=r"damaged.*backup"):
            publish_site(site, TONIGHT)
        assert (site.warehouse.read_bytes(), fingerprint(site.published)) == (damaged, before)
    site.warehouse.unlink()
    if remedy == "restore a backup":
        site.warehouse.write_bytes(backup)
    assert_recovers(site, undisturbed)


def test_a_reader_holding_the_results(site, undisturbed):
    """It opens them for writing, as a careless tool does, which locks out even other readers."""
    script = (
        "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print(flush=True); input();"
        "print(db.execute('select count(*) from events').fetchone()[0])"
    )
    command = [sys.executable, "-c", script, site.published / "current" / "results.duckdb"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as reader:
        reader.stdout.readline()
        assert whole_run(publish_site(site, TONIGHT)) == undisturbed["new"]
        assert int(reader.communicate("\n")[0]) == len(undisturbed["old"]["events"])
