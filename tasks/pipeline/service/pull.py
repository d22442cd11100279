"""Copying new exports into the inbox, from other folders or any file system that fsspec knows."""

import contextlib
import filecmp
import os
import time
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.service import Pull
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.durable import flush, read_json, rename, write_json
from wearout.tasks.pipeline.service.credentials import from_environment
from wearout.tasks.pipeline.service.failures import FULL_DISK_SIGNS, TransientError, first_line
from wearout.tasks.pipeline.warehouse.inbox import NOT_EXPORTS, PARTIAL_COPIES

LEDGER_FILE = "pulled.json"
"""For each file that was pulled, by its name in the inbox: where it came from, and which version it was."""
DRAFT_NAME = ".being-pulled"
VERSION_FIELDS = ("size", "mtime", "LastModified", "last_modified", "ETag", "etag", "updated")


def pull_exports(site: Site) -> list[str]:
    """Copy what is new or changed, and return its names. Nothing is ever changed at the source.

    One source failing does not stop the others. The caller holds the site.
    """
    copied: list[str] = []
    errors: list[WearoutError] = []
    for number, source in enumerate(site.settings.pull, start=1):
        try:
            with _connect(site, source, f"pull[{number}].options_env") as (files, root):
                _copy_new(site, source, files, root, copied)
        except Exception as error:  # Each file system raises its own kinds.
            errors.append(_explain(error, source))
    if errors:
        kind = TransientError if any(isinstance(error, TransientError) for error in errors) else WearoutError
        raise kind("\n".join(map(str, errors)))
    return copied


@contextlib.contextmanager
def _connect(site: Site, source: Pull, setting: str) -> Iterator[tuple[Any, str]]:
    import fsspec

    options: dict[str, Any] = source.options | {
        option: from_environment(variable, setting) for option, variable in source.options_env.items()
    }
    if "://" not in source.url:
        folder = (site.root / Path(source.url).expanduser()).resolve()
        if site.inbox.resolve().is_relative_to(folder) or folder.is_relative_to(site.inbox.resolve()):
            raise WearoutError(f"{source.url} overlaps the site's own inbox. Name another folder under [[pull]].")
        yield fsspec.filesystem("file"), folder.as_posix()
    elif source.url.startswith(("sftp://", "ssh://")):
        from wearout.tasks.pipeline.service.sftp import sftp_folder

        with sftp_folder(source.url, options, site.state / "known_hosts") as folder_on_server:
            yield folder_on_server
    else:
        yield fsspec.url_to_fs(source.url, skip_instance_cache=True, use_listings_cache=False, **options)


def _copy_new(site: Site, source: Pull, files: Any, root: str, copied: list[str]) -> None:
    ledger = read_json(site.state / LEDGER_FILE)
    wanted = {
        name: (path, version)
        for name, path, version in _list(files, root, source)
        if ledger.get(name) != [source.url, version]
    }
    if wanted:
        time.sleep(site.settings.loading.settle_seconds)
    site.inbox.mkdir(exist_ok=True)
    draft, clashes = site.inbox / DRAFT_NAME, []
    for name, (path, version) in wanted.items():
        target = site.inbox / name
        try:
            files.get_file(path, str(draft))
            if _version(files.info(path)) != version:
                continue  # It is still being written, and waits for the next run.
            if not (target.is_file() and filecmp.cmp(draft, target, shallow=False)):
                if target.exists() and ledger.get(name, [None])[0] != source.url:
                    clashes.append(name)
                    continue
                write_json(site.state / LEDGER_FILE, ledger | {name: [source.url, None]})
                _deliver(draft, target, site.settings.loading.settle_seconds)
                copied.append(name)
            ledger[name] = [source.url, version]
            write_json(site.state / LEDGER_FILE, ledger)
        finally:
            draft.unlink(missing_ok=True)
    if clashes:
        raise WearoutError(
            f"{', '.join(clashes)} from {source.url} would overwrite a file that came to the inbox another way. "
            "Move that file, or give this [[pull]] a folder of its own with `into`."
        )


def _list(files: Any, root: str, source: Pull) -> Iterator[tuple[str, str, str]]:
    """The name in the inbox, the path at the source and the version of each export."""
    top = files.info(root)
    if top["type"] == "directory":
        base, found = PurePosixPath(top["name"]), files.find(root, detail=True, **_strict_walk(files))
    else:
        base, found = PurePosixPath(top["name"]).parent, {root: top}
    for path, details in sorted(found.items()):
        relative = PurePosixPath(path).relative_to(base)
        # The server chooses these names. None may lead out of the inbox, on any system.
        parts = [*relative.parts, *PureWindowsPath(relative).parts]
        if PureWindowsPath(relative).anchor or any(part.lower().startswith(NOT_EXPORTS) for part in parts):
            continue
        if relative.name.lower().endswith(PARTIAL_COPIES) or not fnmatchcase(
            str(relative).lower(), source.files.lower()
        ):
            continue
        if details["type"] != "file" or details.get("islink"):
            details = files.info(path)
        if details["type"] == "file":
            yield str(PurePosixPath(source.into, relative)), path, _version(details)


def _strict_walk(files: Any) -> dict[str, str]:
    """fsspec's own walk passes over a folder that it cannot read, in silence."""
    from fsspec import AbstractFileSystem

    return {"on_error": "raise"} if type(files).find is AbstractFileSystem.find else {}


def _version(details: dict[str, Any]) -> str:
    """Size, and the first other field that this file system offers to tell versions apart."""
    return " ".join([str(details[field]) for field in VERSION_FIELDS if details.get(field) is not None][:2])


def _deliver(draft: Path, target: Path, settle_seconds: float) -> None:
    """The file is known to be whole, so it is dated early enough that loading does not wait for it again."""
    flush(draft)
    os.utime(draft, (time.time() - settle_seconds,) * 2)
    target.parent.mkdir(parents=True, exist_ok=True)
    rename(draft, target)


def _explain(error: Exception, source: Pull) -> WearoutError:
    if isinstance(error, WearoutError):
        return error
    failed = f"Exports could not be pulled from {source.url}"
    if isinstance(error, ImportError):
        return WearoutError(f"{failed}: a package is missing ({first_line(error)}). Install it.")
    if any(sign in str(error).lower() for sign in FULL_DISK_SIGNS):
        return WearoutError(f"{failed}: the disk is full. Free some space.")
    if isinstance(error, FileNotFoundError):
        return WearoutError(f"{failed}: there is no such folder or file. Check url under [[pull]].")
    if isinstance(error, PermissionError | ValueError | TypeError):
        return WearoutError(f"{failed} ({first_line(error)}). Check its url, options and credentials under [[pull]].")
    return TransientError(f"{failed} ({first_line(error)}). Check that it can be reached; the next run tries again.")
