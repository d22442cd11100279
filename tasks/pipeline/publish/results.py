"""Publishing a run: all of it is written aside, and appears under runs/ in one step."""

import contextlib
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import RUN_COLUMNS
from wearout.tasks.pipeline.publish.database import RESULTS_FILE, ResultsDatabase
from wearout.tasks.pipeline.publish.durable import discard, flush, flush_folder, rename, write_json
from wearout.tasks.pipeline.publish.files import Files
from wearout.tasks.pipeline.publish.imports import write_imports
from wearout.tasks.pipeline.publish.manifest import RunRecord, write_manifest
from wearout.tasks.pipeline.publish.runs import arriving, make_current, scratch_path

ReportWriter = Callable[[Path], list[str]]
"""Adds the report to a run's folder, and returns its summary."""


class Draft:
    """The tables of `db` on their way to being a run. Until `publish` succeeds, readers see nothing of it."""

    def __init__(self, db: Connection, site: Site, record: RunRecord) -> None:
        self._db, self._site, self._record = db, site, record
        self._staging = scratch_path(site)
        self._is_first = not site.published.exists()
        values = (site.name, record.run_id, str(site.local(record.as_of)))
        run = {column.name: value for column, value in zip(RUN_COLUMNS, values, strict=True)}
        self._files = Files(self._staging, site.settings.publish.formats, run)
        self.database = ResultsDatabase(db, self._staging, site, run, self._files.write)

    def publish(self, write_report: ReportWriter, *, becomes_current: bool) -> Path:
        """Write the rest, and return the run's folder. A failure leaves published/ as it was."""
        folder = self._site.published / "runs" / self._record.run_id
        try:
            self._write(self._staging, write_report)
            folder.parent.mkdir(exist_ok=True)
            with arriving(self._site, folder):
                rename(self._staging, folder)
                flush_folder(folder.parent)
                if becomes_current:
                    try:
                        make_current(self._site, folder)
                    except OSError:
                        rename(folder, self._staging)
                        raise
        finally:
            self.discard()
        return folder

    def discard(self) -> None:
        """Remove whatever has been written and not published."""
        self.database.close()
        discard(self._staging)
        if self._is_first:
            with contextlib.suppress(OSError):
                self._site.published.rmdir()

    def _write(self, folder: Path, write_report: ReportWriter) -> None:
        site, record, started = self._site, self._record, time.perf_counter()
        record.row_counts = self.database.finish()
        write_imports(self._db, folder, site, site.local(record.as_of).date())
        write_json(folder / "validations.json", record.validations)
        write_manifest(folder, site, record)
        # DuckDB writes the files while Python, on one core, writes the report.
        with ThreadPoolExecutor(1) as background:
            files = background.submit(self._files.write_the_rest, self._db, record.row_counts)
            report_started = time.perf_counter()
            record.findings = write_report(folder)
            record.stage_seconds["report"] = time.perf_counter() - report_started
            files.result()
        if "duckdb" not in site.settings.publish.formats:
            (folder / RESULTS_FILE).unlink()
        record.stage_seconds["publish"] = time.perf_counter() - started - record.stage_seconds["report"]
        write_manifest(folder, site, record)
        for path in folder.iterdir():
            if path.is_file():
                flush(path)
        flush_folder(folder)
