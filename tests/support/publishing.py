"""Loading, analysing and publishing a site without Prefect."""

import csv
import hashlib
import json
from datetime import date

import pyarrow.parquet as pq

from wearout.tasks.foundations.database import connect
from wearout.tasks.pipeline.publish import current_run
from wearout.tasks.pipeline.service.run import run_directly


def publish_site(site, as_of=None, make_current=False):
    """Do all that `wearout run` does, and return the run's folder. `as_of` is an ISO date."""
    return run_directly(site, as_of and date.fromisoformat(as_of), make_current=make_current).folder


def published_rows(site, sql):
    """A query's rows on the current run, as dictionaries."""
    with connect(current_run(site) / "results.duckdb", read_only=True) as db:
        return db.sql(sql).to_arrow_table().to_pylist()


def fingerprint(folder):
    """Every path under a folder, with a file's hash or a link's target."""
    return {
        str(path.relative_to(folder)): (
            path.readlink() if path.is_symlink() else path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest()
        )
        for path in folder.rglob("*")
    }


def whole_run(folder):
    """The tables of a run without its id, once its files are shown to be complete and all of one run."""
    manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
    assert (folder / "report.html").read_text(encoding="utf-8").rstrip().endswith("</html>")
    tables = {}
    with connect(folder / "results.duckdb", read_only=True) as db:
        for name, count in manifest["row_counts"].items():
            rows = pq.ParquetFile(folder / f"{name}.parquet").read()
            with (folder / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
                assert len(list(csv.DictReader(file))) == rows.num_rows == count, name
            assert db.execute(f"select count(*) from {name} where run_id = '{manifest['run_id']}'").fetchone() == (
                count,
            )
            assert set(rows["run_id"].to_pylist()) <= {manifest["run_id"]}
            tables[name] = rows.drop_columns("run_id").to_pylist()
    return tables
