"""Bringing the warehouse up to date with the inbox and the settings."""

import hashlib
import tempfile
from contextlib import closing
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.questions import refuse_undecided
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.meaning import MeaningTables
from wearout.tasks.foundations.settings.sources import ReadingSite, ReadingTables
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.validate.suite_files import with_suites
from wearout.tasks.pipeline.validate.suites import check_expectations, start_early
from wearout.tasks.pipeline.warehouse.accounts import LoadSummary, summarise
from wearout.tasks.pipeline.warehouse.contents import file_digest, keep_contents, restore_contents
from wearout.tasks.pipeline.warehouse.inbox import InboxFile, list_inbox, still_copying
from wearout.tasks.pipeline.warehouse.intake import checked_file, store_file
from wearout.tasks.pipeline.warehouse.store import (
    SCRATCH,
    attached,
    clear_scratch,
    damaged,
    transaction,
    working_database,
)

READ_FROM_FILES = ("sheets", "skipped", "set_aside", "order_ledger", "renumberings", *KINDS)


class _ChangedWhileRead(Exception):
    pass


class _Stored(NamedTuple):
    file_id: int
    signature: str
    sha256: str


def load_inbox(site: Site, warehouse: Path | None = None) -> LoadSummary:
    """Load the new and changed files, each whole or not at all. The caller holds the site's lock.

    With `warehouse`, loads into that file instead and writes nothing in the site.
    """
    refuse_undecided(site)
    site, files = with_suites(site), list_inbox(site)
    check_expectations(site.settings)
    if warehouse is None:
        clear_scratch(site)
    scratch = warehouse.parent if warehouse else site.state / SCRATCH
    with closing(working_database(site)) as db, attached(db, warehouse or site.warehouse):
        read = _apply_mapping(db, site, scratch)
        changed = _changed_files(db, files)
        waiting = still_copying(list(changed), site.settings.loading.settle_seconds)
        refusals = []
        for file, stored in changed.items():
            try:
                if file.name not in waiting and _load_file(db, file, stored, site.settings):
                    read.append(file.name)
            except UsageError:
                raise
            except (WearoutError, OSError, _ChangedWhileRead) as error:
                if file.has_changed():
                    waiting.add(file.name)
                elif isinstance(error, OSError):
                    refusals.append(f"{file.name} could not be loaded ({error.strerror}). Mend that and run again.")
                else:
                    refusals.append(str(error))
        if refusals:
            raise WearoutError("\n".join(refusals))
        return summarise(db, site, [file.name for file in files], sorted(set(read)), sorted(waiting))


def _mapping_digest(settings: Settings) -> str:
    """Changes whenever the same bytes might be read differently."""
    tables = {*ReadingTables.model_fields, *MeaningTables.model_fields, "expectations", "renamed_assets"}
    site_keys = {*ReadingSite.model_fields, "timezone"}
    parts = [
        version("wearout"),
        settings.model_dump_json(include=tables),
        settings.site.model_dump_json(include=site_keys),
        settings.loading.model_dump_json(include={"started_statuses"}),
        # Their names tell the columns of a wide inspection sheet.
        *sorted(settings.parameters),
        # A pull of the changed rows is never the whole list.
        *sorted(pull.save_as for pull in settings.pull if pull.changed),
    ]
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()


def _apply_mapping(db: Connection, site: Site, scratch: Path) -> list[str]:
    """Read every stored file again if the mapping has changed, and return their names.

    The digest is written last, so a run that stops half way leaves the next one to start over.
    """
    digest = _mapping_digest(site.settings)
    if db.execute("select 1 from warehouse.mapping where digest = ?", [digest]).fetchall():
        return []
    has_files = db.execute("select 1 from warehouse.files limit 1").fetchall()
    with transaction(db):
        for table in ("mapping", *(READ_FROM_FILES if has_files else ())):
            db.execute(f"delete from warehouse.{table}")
    stored = db.execute(
        "select file_id, name, sha256, chunks, loaded_at, file_id < max(file_id) over (partition by name) "
        "from warehouse.files where not withdrawn order by file_id"
    ).fetchall()
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        for file_id, name, sha256, chunks, loaded_at, has_later_version in stored:
            start_early()
            path = Path(folder) / "export"
            restore_contents(db, chunks, path)
            if file_digest(path) != sha256:
                raise damaged(site.warehouse, f"its copy of {name} is not what was loaded")
            try:
                with checked_file(db, path, name, site.settings, loaded_at, is_new=False) as checked, transaction(db):
                    store_file(db, file_id, checked, site.settings)
            except WearoutError as error:
                in_inbox = site.inbox / name
                if not has_later_version and in_inbox.is_file() and file_digest(in_inbox) == sha256:
                    raise
                option = " --earlier" if in_inbox.is_file() else ""
                raise type(error)(
                    f"{error} This is the copy of {name} that was loaded on {site.day(loaded_at)}, read "
                    "again because the settings changed. Keep a [[sources]] entry that fits it, or take it out: "
                    f'wearout withdraw SITE "{name}"{option}'
                ) from None
    db.execute("insert into warehouse.mapping values (?)", [digest])
    return [name for _, name, *_ in stored]


def _changed_files(db: Connection, files: list[InboxFile]) -> dict[InboxFile, _Stored | None]:
    """The files whose size or times are new, each with its latest stored version."""
    latest = "select name, max(file_id), arg_max(signature, file_id), arg_max(sha256, file_id) from warehouse.files"
    known = {name: _Stored(*about) for name, *about in db.execute(f"{latest} group by name").fetchall()}
    found = {file: known.get(file.name) for file in files}
    return {file: stored for file, stored in found.items() if not stored or stored.signature != file.signature}


def _load_file(db: Connection, file: InboxFile, stored: _Stored | None, settings: Settings) -> bool:
    """Load a file whose size or times are new. Returns whether its bytes were new too."""
    if stored and file.has_size_in(stored.signature) and stored.sha256 == file_digest(file.path):
        db.execute("update warehouse.files set signature = ? where file_id = ?", [file.signature, stored.file_id])
        return False
    start_early()
    now = datetime.now(UTC).replace(tzinfo=None)
    with checked_file(db, file.path, file.name, settings, now, is_new=True) as checked, transaction(db):
        ((file_id,),) = db.execute("select coalesce(max(file_id), 0) + 1 from warehouse.files").fetchall()
        db.execute(
            "insert into warehouse.files values (?, ?, ?, ?, ?, ?, false)",
            [file_id, file.name, file_digest(file.path), file.signature, keep_contents(db, file.path), now],
        )
        store_file(db, file_id, checked, settings)
        if file.has_changed():
            raise _ChangedWhileRead
    return True
