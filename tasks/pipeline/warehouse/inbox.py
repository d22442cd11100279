"""Listing the inbox. Nothing here changes it."""

import os
import re
import time
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site

NOT_EXPORTS = ("~$", ".", "thumbs.db", "desktop.ini", "__macosx")
PARTIAL_COPIES = (".part", ".partial", ".filepart", ".crdownload", ".download", ".tmp")


@dataclass(frozen=True)
class InboxFile:
    """A file as it was when the inbox was listed. `name` is its path inside the inbox."""

    name: str
    path: Path
    signature: str
    modified: float

    def has_size_in(self, signature: str) -> bool:
        return signature.partition(":")[0] == self.signature.partition(":")[0]

    def has_changed(self) -> bool:
        try:
            return _signature(self.path.stat()) != self.signature
        except FileNotFoundError:
            return True


def list_inbox(site: Site) -> list[InboxFile]:
    """The files that may be exports, by name, and then any answered workbooks among the results.

    Refuses a missing or empty inbox.
    """
    if not site.inbox.is_dir():
        raise WearoutError(f"{site.inbox} is missing. Create that folder and put the exports in it.")
    try:
        found = sorted(_walk(site.inbox, "", set()), key=lambda file: file.name)
    except OSError as error:
        raise WearoutError(f"{error.filename} cannot be read ({error.strerror}). Mend or remove it.") from None
    if not found and not (site.settings.loading.allow_empty_inbox and site.warehouse.exists()):
        hint = " To run on what is loaded, set allow_empty_inbox = true under [loading]." * site.warehouse.exists()
        raise WearoutError(f"{site.inbox} is empty. Put the exports in it.{hint}")
    return found + list(_answered_in_place(site))


def still_copying(files: list[InboxFile], settle_seconds: float) -> set[str]:
    """The names of the files that are being written. Waits a moment if any is too young to tell."""
    now = time.time()
    # A file server's clock may run ahead of this one.
    wait = max((min(settle_seconds - (now - file.modified), settle_seconds) for file in files), default=0)
    time.sleep(max(wait, 0))
    return {file.name for file in files if file.name.lower().endswith(PARTIAL_COPIES) or file.has_changed()}


def _answered_in_place(site: Site) -> Iterator[InboxFile]:
    """The review workbooks that were saved where they were opened. Their run's folder will be removed in time."""
    runs, current = sorted((site.published / "runs").glob("*")), site.published / "current"
    is_copy = current.resolve() not in map(Path.resolve, runs)
    for folder in [*runs, *[current] * is_copy]:
        for path in sorted(folder.glob("*[Rr]eview*")):
            if path.suffix in (".xlsx", ".ods") and not path.name.startswith(NOT_EXPORTS) and _is_saved_again(path):
                status = path.stat()
                name = os.fsencode(path.relative_to(site.root).as_posix()).decode("utf-8", "backslashreplace")
                yield InboxFile(name, path, _signature(status), status.st_mtime)


def _is_saved_again(path: Path) -> bool:
    """Told from the workbook's own properties, since a restore changes the times of files."""
    try:
        with zipfile.ZipFile(path) as book:
            if "docProps/core.xml" not in book.namelist():
                return True
            with book.open("docProps/core.xml") as properties:
                times = re.findall(rb"<dcterms:(?:created|modified)[^>]*>([^<]+)", properties.read(10_000))
            # A published workbook's members have a fixed date.
            return len(times) != 2 or times[0] != times[1] or book.infolist()[0].date_time[0] != 1980
    except (OSError, zipfile.BadZipFile):
        return False


def _walk(folder: Path, prefix: str, visited: set[Path]) -> list[InboxFile]:
    if folder.resolve() in visited:
        return []
    visited.add(folder.resolve())
    found = []
    for path in sorted(folder.iterdir()):
        if path.name.lower().startswith(NOT_EXPORTS):
            continue
        # A name saved in a legacy code page is not valid Unicode, and could not be stored.
        name = prefix + os.fsencode(path.name).decode("utf-8", "backslashreplace")
        if path.is_dir():
            found += _walk(path, name + "/", visited)
        elif path.is_file():
            status = path.stat()
            found.append(InboxFile(name, path, _signature(status), status.st_mtime))
    return found


def _signature(status: os.stat_result) -> str:
    return f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"
