"""The jobs that a scheduler may have read: those of the current run, and of any run that a rollback abandoned."""

from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from wearout.tasks.pipeline.analyse.history.previous import as_declared, column_types, last_readable, read_rows
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.publish.manifest import read_manifest, run_date, utc_moment

RUN_TYPES = {"nearness": "BIGINT", "listed_at": "TIMESTAMP", "was_current": "BOOLEAN"}


def read_issued_jobs(work: Workspace) -> None:
    """Make `issued_jobs`."""
    run, rows = last_readable(work, "work_list", or_older=True)
    lists = [_marked(rows, run, 0, was_current=True)]
    for nearness, other in enumerate(_abandoned_runs(work.previous, rows), start=1):
        if (found := read_rows(other, "work_list")) is not None:
            was_current = not (read_manifest(other).get("held") or _is_look_back(other, found))
            lists.append(_marked(found, other, nearness, was_current=was_current))
        elif read_manifest(other):
            message = f"work_list of run {other.name} could not be read. Keys that only it issued are not withdrawn."
            work.notice("warning", "history", message)
    listed = pa.concat_tables(lists, promote_options="permissive")
    work.store("listed_before", listed, **column_types("work_list"), **RUN_TYPES)
    work.make("history/issued_jobs")


def _abandoned_runs(current: Path | None, rows: pa.Table | None) -> list[Path]:
    """Newest first. Each run lists the keys of those that it followed, so older ones are needed only if it did not."""
    if current is None:
        return []
    runs = sorted((run for run in current.parent.iterdir() if run.is_dir() and run.name > current.name), reverse=True)
    if rows is not None and _is_look_back(current, rows):
        runs.append(current.parent / read_manifest(current)["previous_run_id"])
    return runs


def _is_look_back(run: Path, rows: pa.Table) -> bool:
    """Whether a run was dated before the current one and followed none, so that it did not become current by itself."""
    manifest = read_manifest(run)
    if not manifest.get("previous_run_id") or pc.any(pc.not_equal(rows["change"], "new")).as_py():
        return False
    own, current = run_date(run), run_date(run.parent / manifest["previous_run_id"])
    return own is not None and current is not None and own < current


def _marked(rows: pa.Table | None, run: Path | None, nearness: int, *, was_current: bool) -> pa.Table:
    table = as_declared(rows, "work_list")
    listed_at = utc_moment(read_manifest(run).get("as_of")) if run else None
    for name, value in zip(RUN_TYPES, (nearness, listed_at, was_current), strict=True):
        table = table.append_column(name, pa.array([value] * len(table)))
    return table
