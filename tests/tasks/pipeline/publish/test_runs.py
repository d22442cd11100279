import json
import shutil
from datetime import datetime
from pathlib import Path

import pytest

from tests.support.sites import write_site
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run, durable, runs
from wearout.tasks.pipeline.service.rollback import roll_back

NOON = datetime(2024, 1, 1, 12)


@pytest.fixture
def site(tmp_path):
    return write_site(tmp_path / "plant", "[publish]\nkeep_runs = 2")


@pytest.fixture(params=["links", "no links", "links that cannot be replaced"])
def system(request, monkeypatch):
    """POSIX, Windows without the right to make links, and Windows with it."""
    monkeypatch.setattr(durable, "RENAME_WAITS_SECONDS", ())
    replace = Path.replace

    def refuse(*_, **__):
        raise PermissionError(13, "Access is denied")

    if request.param == "no links":
        monkeypatch.setattr(Path, "symlink_to", refuse)
    if request.param != "links":
        monkeypatch.setattr(Path, "replace", lambda self, to: refuse() if to.is_dir() else replace(self, to))
    return request.param


def add_run(site, current=True):
    folder, before = site.published / "runs" / runs.new_run_id(site, NOON), current_run(site)
    folder.mkdir(parents=True)
    manifest = {"run_id": folder.name, "previous_run_id": before and before.name, "row_counts": {"fits": 0}}
    (folder / "manifest.json").write_text(json.dumps(manifest))
    for name in ("results.duckdb", "fits.parquet", "fits.csv"):
        (folder / name).write_text(folder.name)
    if current:
        runs.make_current(site, folder)
    return folder


def seen(site):
    return (site.published / "current" / "fits.csv").read_text()


def test_current_follows_each_switch(site, system):
    assert current_run(site) is None
    for _ in range(3):
        run = add_run(site)
        assert (current_run(site), seen(site)) == (run, run.name)
    assert run.name == "20240101T120002Z"
    pointer = [] if system == "links" else ["current.txt"]
    assert sorted(path.name for path in site.published.iterdir()) == ["current", *pointer, "runs"]


@pytest.mark.parametrize("system", ["no links"], indirect=True)
@pytest.mark.parametrize("fault", [KeyboardInterrupt, PermissionError])
def test_a_fallback_switch_stopped_between_its_renames_leaves_a_whole_run(site, system, fault, monkeypatch):
    old, new = add_run(site), add_run(site, current=False)
    faults = [fault]

    def rename(source, target):
        if target.name == "current" and faults:
            raise faults.pop()
        source.rename(target)

    monkeypatch.setattr(runs, "rename", rename)
    with pytest.raises(fault):
        runs.make_current(site, new)
    expected = old if fault is PermissionError else new
    assert (site.published / "current.txt").read_text().strip() == current_run(site).name == expected.name
    runs.tidy(site)
    assert seen(site) == expected.name
    assert not list(site.published.glob(".*"))


@pytest.mark.parametrize("keep_links", [True, False])
def test_a_site_restored_from_a_backup_goes_on(site, keep_links, tmp_path):
    first = add_run(site)
    copy = Site.open(shutil.copytree(site.root, tmp_path / "copy", symlinks=keep_links))
    shutil.rmtree(site.root)
    assert current_run(copy) == copy.published / "runs" / first.name
    assert add_run(copy).name == seen(copy) != first.name


def test_pruning_keeps_the_newest_runs_the_current_one_and_strangers(site, system):
    made = [add_run(site, current=number == 0) for number in range(5)]
    (site.published / "runs" / "kept by hand").mkdir()
    runs.prune(site)
    assert runs.kept_runs(site) == [made[0], made[3], made[4]]
    assert (site.published / "runs" / "kept by hand").is_dir()


def test_rollback_walks_back_through_the_runs_that_were_current(site, system):
    first, second, backdated, _ = (add_run(site, current=number != 2) for number in range(4))
    assert roll_back(site, None).name == seen(site) == second.name
    assert roll_back(site, None).name == seen(site) == first.name
    with pytest.raises(WearoutError, match="keeps no run that was current before"):
        roll_back(site, None)
    assert roll_back(site, backdated.name).name == seen(site) == backdated.name


def test_rollback_refuses_an_unknown_or_incomplete_run(site):
    first, second = add_run(site), add_run(site)
    with pytest.raises(UsageError, match=first.name):
        roll_back(site, "../current")
    (first / "fits.parquet").unlink()
    with pytest.raises(WearoutError, match=r"lacks fits\.parquet"):
        roll_back(site, first.name)
    assert seen(site) == second.name
