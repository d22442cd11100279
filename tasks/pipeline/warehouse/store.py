"""Opening the warehouse: creating it, migrating it, and explaining why it cannot be opened."""

import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.resources import files
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import Connection, connect, limit_memory, literal
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site

SCRATCH = "scratch"


def migrations() -> list[str]:
    """The SQL of each format version, from 1."""
    scripts = sorted(files("wearout.sql").joinpath("migrations").iterdir(), key=lambda script: script.name)
    return [script.read_text(encoding="utf-8") for script in scripts if script.name.endswith(".sql")]


SMALL_SITE_BYTES = 12_000_000


def working_database(site: Site) -> Connection:
    """An empty database in memory that spills to disk when it outgrows the site's limit."""
    scratch = site.state / SCRATCH
    spill = (scratch if scratch.is_dir() else Path(tempfile.gettempdir())) / f"wearout-{uuid.uuid4().hex}"
    db = connect()
    db.execute(f"set temp_directory = {literal(spill)}")
    limit_memory(db, site.settings.loading.memory_mb)
    # These take a third of the time of writing a table, and save a quarter of its size.
    db.execute("set disabled_compression_methods = 'fsst,alp,alprd'")
    if _is_small(site):
        db.execute("set threads = 1")
    return db


def _is_small(site: Site) -> bool:
    """Then DuckDB's threads cost more than they save, and the stages keep the cores busy by running side by side."""
    with suppress(OSError):
        files = [path for path in (site.warehouse, *site.inbox.rglob("*")) if path.is_file()]
        return sum(path.stat().st_size for path in files) < SMALL_SITE_BYTES
    return False


def clear_scratch(site: Site) -> None:
    """Remove what a killed run left behind. The caller holds the site's lock."""
    shutil.rmtree(site.state / SCRATCH, ignore_errors=True)
    (site.state / SCRATCH).mkdir(parents=True, exist_ok=True)


@contextmanager
def attached(db: Connection, path: Path, *, read_only: bool = False) -> Iterator[None]:
    """The warehouse as the catalog `warehouse`, in the current format."""
    try:
        if not read_only and not path.exists():
            _create(db, path)
        db.execute(f"attach {literal(path)} as warehouse (type duckdb{', read_only' if read_only else ''})")
    except duckdb.Error as error:
        raise _explain(path, error) from None
    try:
        _migrate(db, path, read_only)
        yield
        db.execute("detach warehouse")
    except (duckdb.IOException, duckdb.FatalException, duckdb.SerializationException) as error:
        raise _explain(path, error) from None
    except duckdb.TransactionException as error:
        if "commit" not in str(error).lower():
            raise
        raise _explain(path, error) from None


@contextmanager
def transaction(db: Connection) -> Iterator[None]:
    db.begin()
    try:
        yield
    except BaseException:
        with suppress(duckdb.Error):
            db.rollback()
        raise
    db.commit()


def _create(db: Connection, path: Path) -> None:
    """The file appears whole or not at all, so a run killed here leaves nothing that looks damaged."""
    draft = path.with_name(path.name + ".new")
    for stale in (draft, Path(f"{draft}.wal"), Path(f"{path}.wal")):
        stale.unlink(missing_ok=True)
    db.execute(f"attach {literal(draft)} as draft (type duckdb)")
    db.execute("create table draft.format_version as select 0 as version; checkpoint draft; detach draft")
    draft.replace(path)


def _migrate(db: Connection, path: Path, read_only: bool) -> None:
    try:
        ((version,),) = db.execute("select version from warehouse.format_version").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException, ValueError):
        raise WearoutError(f"{path} is not a Wearout warehouse. Restore it from a backup, or move it away.") from None
    scripts = migrations()
    if version > len(scripts):
        raise WearoutError(
            f"{path} has format {version}, from a newer Wearout; this one reads formats up to {len(scripts)}. "
            "Upgrade Wearout, or restore a backup made before the newer one ran."
        )
    if read_only and version < len(scripts):
        raise WearoutError(f"{path} has the older format {version}. Run the site once to upgrade it: wearout run SITE")
    for number, script in enumerate(scripts[version:], start=version + 1):
        db.execute("use warehouse")
        with transaction(db):
            db.execute(script)
            db.execute("update format_version set version = ?", [number])
        db.execute("use memory")


def _explain(path: Path, error: duckdb.Error) -> WearoutError:
    # A failed checkpoint gives its cause on a later line.
    cause = " ".join(str(error).split("Stack Trace")[0].split())
    said = cause.replace(str(path.parent), "").lower()
    if any(sign in said for sign in ("set lock", "conflicting lock", "another process", "handle conflict")):
        return WearoutError(f"{path} is open in another program. Close it there; readers belong on published/current.")
    if any(sign in said for sign in ("no space", "not enough space", "quota", "too large", "could not write")):
        return WearoutError(f"{path} could not be written: the disk is full ({cause}). Free some space and run again.")
    if any(sign in said for sign in ("permission denied", "access is denied", "read-only")):
        return WearoutError(f"{path} could not be opened ({cause}). Give this user write access to the site.")
    return damaged(path, cause)


def damaged(path: Path, cause: str) -> WearoutError:
    return WearoutError(
        f"{path} is damaged ({cause}). Restore it from a backup. Or move it away and run again, which rebuilds it "
        "from the inbox but loses the files that have left the inbox."
    )
