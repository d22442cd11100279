"""Publishing a run: all of it is written aside, and appears under runs/ in one step."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.durable import discard, flush, flush_folder, rename, write_json
from wearout.tasks.pipeline.publish.files import write_database, write_files
from wearout.tasks.pipeline.publish.manifest import RunRecord, write_manifest
from wearout.tasks.pipeline.publish.runs import make_current, scratch_path

ReportWriter = Callable[[Path], list[str]]
"""Adds the report to a run's folder, and returns its summary."""


def publish(
    db: Connection, site: Site, record: RunRecord, write_report: ReportWriter, *, becomes_current: bool
) -> Path:
    """Write the tables of `db` as a run and return its folder. A failure leaves published/ as it was."""
    staging, folder = scratch_path(site), site.published / "runs" / record.run_id
    staging.mkdir(parents=True)
    try:
        _write_run(db, staging, site, record, write_report)
        folder.parent.mkdir(exist_ok=True)
        rename(staging, folder)
        flush_folder(folder.parent)
        if becomes_current:
            try:
                make_current(site, folder)
            except OSError:
                rename(folder, staging)
                raise
    finally:
        discard(staging)
    return folder


def _write_run(db: Connection, folder: Path, site: Site, record: RunRecord, write_report: ReportWriter) -> None:
    started = time.perf_counter()
    record.row_counts = write_database(db, folder, site, record)
    write_json(folder / "validations.json", record.validations)
    write_manifest(folder, site, record)
    # DuckDB writes the files while Python, on one core, writes the report.
    with ThreadPoolExecutor(1) as background:
        files = background.submit(write_files, db, folder)
        report_started = time.perf_counter()
        record.findings = write_report(folder)
        record.stage_seconds["report"] = time.perf_counter() - report_started
        files.result()
    record.stage_seconds["publish"] = time.perf_counter() - started - record.stage_seconds["report"]
    write_manifest(folder, site, record)
    for path in folder.iterdir():
        if path.is_file():
            flush(path)
    flush_folder(folder)
