"""Changing files so that a crash or a power cut leaves the old state or the new one."""

import contextlib
import json
import os
import shutil
import time
from pathlib import Path
from typing import Any

RENAME_WAITS_SECONDS = (0.05, 0.2, 0.5, 1.0)


def write_json(path: Path, content: Any) -> None:
    write_text(path, json.dumps(content, indent=2, ensure_ascii=False, default=str) + "\n")


def write_text(path: Path, text: str) -> None:
    """Replace a file in one step."""
    draft = path.with_name(f".{path.name}.new")
    try:
        draft.write_text(text, encoding="utf-8", errors="backslashreplace")
        flush(draft)
        rename(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def read_json(path: Path) -> dict[str, Any]:
    """A JSON object; empty if the file is missing or damaged."""
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
    return content if isinstance(content, dict) else {}


def rename(source: Path, target: Path) -> None:
    """Rename over `target`. On Windows a virus scanner may hold a new file for a moment, so a refusal is retried."""
    for wait in RENAME_WAITS_SECONDS:
        try:
            source.replace(target)
        except PermissionError:
            time.sleep(wait)
        else:
            return
    source.replace(target)


def flush(path: Path) -> None:
    """Wait until a file is on the disk."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def flush_folder(folder: Path) -> None:
    """Wait until a folder's list of names is on the disk, where the system offers that."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def is_link(path: Path) -> bool:
    """Whether a path is a symbolic link or a Windows junction."""
    try:
        path.readlink()
    except (OSError, ValueError):
        return False
    return True


def discard(path: Path) -> None:
    """Remove a link, file or folder as far as possible. What a reader holds on Windows waits for a later run."""
    if is_link(path) or not path.is_dir():
        with contextlib.suppress(OSError):
            path.unlink()
    else:
        shutil.rmtree(path, ignore_errors=True)
