"""results.duckdb with its tables, views and comments, and no rows.

The comments take longer to add than a small plant's rows, so a site keeps a blank for its next run.
"""

import contextlib
import hashlib
import shutil
import tempfile
from functools import cache
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import connect, identifier, literal
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES
from wearout.tasks.pipeline.publish.durable import discard
from wearout.tasks.pipeline.publish.views import comments, view_statements

OPTIONS = "storage_version 'v1.0.0', recovery_mode 'no_wal_writes'"
"""BI drivers lag behind DuckDB, and cannot open its newest format. An unfinished file is thrown away, so it needs no
log to recover from."""


def write_blank(site: Site, path: Path) -> None:
    """The kept one's name is a digest of its declarations and its bytes, so a stale or damaged one is never used."""
    for kept in site.state.glob("*.blank"):
        with contextlib.suppress(OSError):
            if kept.stem == _digest(content := kept.read_bytes()):
                path.write_bytes(content)
                return
        discard(kept)
    path.write_bytes(content := _blank())
    with contextlib.suppress(OSError):
        shutil.copyfile(path, site.state / f"{_digest(content)}.blank")


def _digest(content: bytes) -> str:
    return hashlib.sha256(f"{duckdb.__version__} {OPTIONS} {_declarations()}".encode() + content).hexdigest()[:32]


@cache
def _blank() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "blank.duckdb"
        with connect() as db:
            db.execute(f"attach {literal(path)} as results ({OPTIONS}); {_declarations()}; checkpoint results")
        return path.read_bytes()


@cache
def _declarations() -> str:
    statements = []
    for table in TABLES.values():
        name, columns = f"results.{table.name}", RUN_COLUMNS + table.columns
        listed = ", ".join(f"{identifier(column.name)} {column.type}" for column in columns)
        statements += [f"create table {name} ({listed})", *comments("table", name, table.row, columns)]
    return ";".join(["begin", *statements, *view_statements("results"), "commit"])
