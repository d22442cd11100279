"""Putting pulled files in the inbox, and remembering where they came from."""

import contextlib
import os
import time
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.durable import discard, flush, read_json, rename, write_json
from wearout.tasks.pipeline.warehouse.store import attached, working_database

LEDGER_FILE = "pulled.json"
"""For each name in the inbox: where it came from, and which version it was."""
DRAFTS = ".being-pulled"


class Delivery:
    """One night's pulling for a site."""

    def __init__(self, site: Site, warn: Callable[[str], None]) -> None:
        self.site, self.warn = site, warn
        self.names: list[str] = []
        self.errors: list[WearoutError] = []
        self.ledger = read_json(site.state / LEDGER_FILE)
        run = current_run(site)
        self.last_manifest = read_manifest(run) if run else {}

    def remember(self, name: str, origin: str | None, version: Any) -> None:
        self.ledger[name] = [origin, version]
        write_json(self.site.state / LEDGER_FILE, self.ledger)

    @contextlib.contextmanager
    def drafts(self) -> Iterator[Path]:
        """A folder on the inbox's disk that loading passes over."""
        folder = self.site.inbox / DRAFTS
        discard(folder)
        folder.mkdir(parents=True)
        try:
            yield folder
        finally:
            discard(folder)

    def deliver(self, draft: Path, name: str) -> None:
        """The file is known to be whole, so it is dated early enough that loading does not wait for it again."""
        flush(draft)
        os.utime(draft, (time.time() - self.site.settings.loading.settle_seconds,) * 2)
        (self.site.inbox / name).parent.mkdir(parents=True, exist_ok=True)
        rename(draft, self.site.inbox / name)
        self.names.append(name)

    def is_lost(self, name: str) -> bool:
        """Whether a file that was pulled has left the inbox, and the warehouse that had it is gone or older."""
        if (self.site.inbox / name).exists():
            return False
        return not self.site.warehouse.exists() or name in self.missing_from_warehouse

    @cached_property
    def missing_from_warehouse(self) -> set[str]:
        """The last run's inputs that the warehouse no longer holds."""
        held = set()
        if self.site.warehouse.exists():
            with contextlib.closing(working_database(self.site)) as db, attached(db, self.site.warehouse):
                held = set(db.execute("select name, sha256 from warehouse.files").fetchall())
        inputs = self.last_manifest.get("inputs", [])
        return {each["name"] for each in inputs if (each["name"], each["sha256"]) not in held}
