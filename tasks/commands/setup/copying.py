"""Copying exports to the inbox without overwriting anything."""

import filecmp
import itertools
import os
import shutil
import time
import uuid
from pathlib import Path

from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import SETTINGS_FILE
from wearout.tasks.foundations.text import excerpt
from wearout.tasks.pipeline.ingest.refusals import MAX_FILE_BYTES, too_large
from wearout.tasks.pipeline.warehouse.inbox import NOT_EXPORTS

# A run waits for a file that has only just been written, in case it is still being copied.
MINIMUM_AGE_SECONDS = 600


def files_to_copy(given: list[Path], root: Path) -> list[tuple[Path, Path]]:
    """Each file, with its path inside the inbox. Checks them all, so that a mistake leaves nothing half done."""
    found = []
    for path in given:
        # A Windows shell leaves patterns to the program.
        matches = [path] if path.exists() else sorted(path.parent.glob(path.name)) if "*" in path.name else []
        if not matches:
            raise UsageError(f"{path} does not exist. Check the path. The site comes first: wearout init SITE FILE...")
        for match in matches:
            found += _files_in(match, root) if match.is_dir() else [(match, Path(match.name))]
    for path, _ in found:
        if not path.is_file() or not os.access(path, os.R_OK):
            raise UsageError(f"{path} is not a file that can be read. Check it and its permissions.")
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large(str(path), "bytes", MAX_FILE_BYTES)
    return found


def copy_to_inbox(path: Path, name: Path, inbox: Path) -> str | None:
    """Copy one file, under another name if a different file has its own. Returns what the user should know."""
    if name.name.lower().startswith(NOT_EXPORTS):
        return f"{excerpt(path)} is a lock file or a hidden one, and was not copied."
    if path.resolve().is_relative_to(inbox.resolve()):
        return None
    stem, dot, suffixes = name.name.partition(".")
    for number in itertools.count(1):
        target = inbox / (name if number == 1 else name.with_name(f"{stem}-{number}{dot}{suffixes}"))
        if not os.path.lexists(target):
            break
        if target.is_file() and filecmp.cmp(path, target, shallow=False):
            return f"{excerpt(target.relative_to(inbox))} is in the inbox already."
    _copy(path, target)
    if number > 1:
        return f"The inbox has a different {excerpt(name)}, so this one was copied as {excerpt(target.name)}."
    return None


def exports_in(folder: Path) -> list[Path]:
    """The files under a folder, without lock files and hidden ones."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not any(part.lower().startswith(NOT_EXPORTS) for part in path.relative_to(folder).parts)
    ]


def _files_in(folder: Path, root: Path) -> list[tuple[Path, Path]]:
    site = root.resolve()
    own = {site / name for name in ("inbox", "published", "warehouse.duckdb", SETTINGS_FILE)}
    found = [
        (path, path.relative_to(folder))
        for path in exports_in(folder)
        if own.isdisjoint([path.resolve(), *path.resolve().parents])
    ]
    if not found and folder.resolve() not in (site, site / "inbox"):
        raise UsageError(f"{folder} holds no files. Name the exports, or the folder that holds them.")
    return found


def _copy(path: Path, target: Path) -> None:
    """Through a hidden name, so that a run never sees half a file."""
    partial = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, partial)
        modified = min(path.stat().st_mtime, time.time() - MINIMUM_AGE_SECONDS)
        os.utime(partial, (modified, modified))
        partial.rename(target)
    except OSError as error:
        if partial.exists():
            partial.unlink()
        raise WearoutError(
            f"{path} cannot be copied to {target} ({error.strerror}). Check the permissions and the free disk space."
        ) from None
