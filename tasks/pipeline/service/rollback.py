"""Making another kept run current."""

from pathlib import Path

from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.settings.service import Publishing
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.runs import kept_runs, make_current, tidy


def roll_back(site: Site, run_id: str | None) -> Path:
    """Make the named run current, or else the one that the current run replaced. The caller holds the site."""
    tidy(site)
    runs = {run.name: run for run in kept_runs(site)}
    if not runs:
        raise WearoutError(f"{site.root} has no published run to go back to.")
    listing = "\n".join(f"  {name}  as of {read_manifest(run).get('as_of', 'unknown')}" for name, run in runs.items())
    if run_id is None:
        current = current_run(site)
        run_id = read_manifest(current).get("previous_run_id") if current else None
        if run_id not in runs:
            raise WearoutError(f"{site.root} keeps no run that was current before this one. It has:\n{listing}")
    elif run_id not in runs:
        raise UsageError(f"{site.root} has no run {run_id}. Name one of these:\n{listing}")
    _check_whole(runs[run_id])
    make_current(site, runs[run_id])
    return runs[run_id]


def _check_whole(run: Path) -> None:
    """It must have the files of the formats that it was written in, whatever the settings say today."""
    manifest = read_manifest(run)
    tables = manifest.get("row_counts", {})
    formats = manifest.get("settings", {}).get("publish", {}).get("formats", Publishing().formats)
    files = ["results.duckdb"] if "duckdb" in formats else []
    files += [f"{table}.parquet" for table in tables]
    files += [f"{table}.csv" for table in tables if "csv" in formats]
    missing = [name for name in files if not (run / name).is_file()] if tables else ["a readable manifest.json"]
    if missing:
        raise WearoutError(f"{run} lacks {missing[0]}, so it was not made current. Name another run.")
