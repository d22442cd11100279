"""Copying files from another folder, or any file system that fsspec knows."""

import contextlib
import filecmp
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any
from urllib.parse import unquote, urlsplit

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.credentials import secret_options
from wearout.tasks.pipeline.service.failures import FULL_DISK_SIGNS, first_line
from wearout.tasks.pipeline.service.pull.delivery import Delivery
from wearout.tasks.pipeline.warehouse.inbox import NOT_EXPORTS, PARTIAL_COPIES

VERSION_FIELDS = ("size", "mtime", "LastModified", "last_modified", "ETag", "etag", "updated", "Last-Modified")
INDEX_PAGES = ("index.html", "index.htm")
DEEPEST_FOLDER = 30
"""A web server's links may lead round in a circle."""


@dataclass
class Listing:
    """What a source holds, by the path below its `url`."""

    exports: dict[str, tuple[str, str]] = field(default_factory=dict)
    """Each one's full path and version."""
    passed_over: dict[str, str] = field(default_factory=dict)
    unreadable: dict[str, str] = field(default_factory=dict)
    """Both give the cause."""


def copy_files(source: Pull, delivery: Delivery) -> None:
    """Copy the new and changed files. One that cannot be read fails the pull, but not before the rest are copied."""
    listing = Listing()
    with _connect(delivery.site, source) as (files, root):
        _list(files, root, source, listing)
        if not (listing.exports or listing.unreadable):
            delivery.warn(f"{source.url} has no export that fits files = {source.files!r}.")
        _copy_new(files, source, listing, delivery)
    if listing.passed_over:
        delivery.warn(f"Not pulled from {source.url}: {_with_causes(listing.passed_over)}.")
    if listing.unreadable:
        raise WearoutError(
            f"Some of {source.url} could not be pulled: {_with_causes(listing.unreadable)}. The rest was. "
            "Mend those, or leave them out with `files` or `url` under [[pull]]."
        )


@contextlib.contextmanager
def _connect(site: Site, source: Pull) -> Iterator[tuple[Any, str]]:
    import fsspec

    options: dict[str, Any] = source.options | secret_options(source)
    if "://" not in source.url:
        folder = (site.root / Path(source.url).expanduser()).resolve()
        if site.inbox.resolve().is_relative_to(folder) or folder.is_relative_to(site.inbox.resolve()):
            raise WearoutError(f"{source.url} overlaps the site's own inbox. Name another folder under [[pull]].")
        yield fsspec.filesystem("file"), folder.as_posix()
    elif source.url.startswith(("sftp://", "ssh://")):
        from wearout.tasks.pipeline.service.pull.sftp import sftp_folder

        with sftp_folder(source.url, options, site.state / "known_hosts") as folder_on_server:
            yield folder_on_server
    else:
        if source.url.startswith("https://"):
            from wearout.tasks.pipeline.service.pull.session import trusted_authorities

            options.setdefault("ssl", trusted_authorities(source, site.root))
        yield fsspec.url_to_fs(source.url, skip_instance_cache=True, use_listings_cache=False, **options)


def _list(files: Any, root: str, source: Pull, listing: Listing) -> None:
    """fsspec's own walk passes over a folder that it cannot read, in silence."""
    on_the_web = source.url.startswith(("http://", "https://"))

    def visit_folder(path: str, below: PurePosixPath) -> None:
        for entry in sorted(files.ls(path, detail=True), key=lambda entry: entry["name"]):
            if entry["name"].rstrip("/") != path.rstrip("/") and not (on_the_web and urlsplit(entry["name"]).query):
                visit(entry, below)

    def visit(details: dict[str, Any], below: PurePosixPath) -> None:
        path = details["name"]
        name = path.rstrip("/").rpartition("/")[2]
        relative = below / (unquote(name) if on_the_web else name)
        is_link = details.get("islink") or details["type"] in ("link", "other")
        is_folder = details["type"] == "directory" and not is_link
        if not (is_folder or fnmatchcase(str(relative).lower(), source.files.lower())):
            return
        if cause := _why_no_export(relative, on_the_web):
            listing.passed_over[str(relative)] = cause
            return
        with _noting_failure(listing, str(relative)):
            if is_folder:
                visit_folder(path, relative)
                return
            details = files.info(path) if is_link or on_the_web else details
            if details["type"] == "file":
                listing.exports[str(relative)] = path, _version(details)
            else:
                listing.passed_over[str(relative)] = "a link to a folder, or no ordinary file"

    top = files.info(root)
    # A web server gives a folder as a page of links. Maximo's "Excel" exports are HTML too, but named like files.
    is_index = top.get("mimetype") == "text/html" and not PurePosixPath(urlsplit(root).path).suffix
    if is_index or (on_the_web and root.endswith("/")):
        visit_folder(root.rstrip("/") + "/", PurePosixPath())
    elif top["type"] == "directory":
        visit_folder(root, PurePosixPath())
    else:
        visit(top, PurePosixPath())


def _why_no_export(relative: PurePosixPath, on_the_web: bool) -> str | None:
    """The server chooses these names. None may lead out of the inbox, on any system."""
    on_windows = PureWindowsPath(relative)
    if on_windows.anchor or any(part.lower().startswith(NOT_EXPORTS) for part in (*relative.parts, *on_windows.parts)):
        return "a hidden or system name"
    if relative.name.lower().endswith(PARTIAL_COPIES):
        return "a partial copy"
    if on_the_web and relative.name.lower() in INDEX_PAGES:
        return "an index page"
    return f"over {DEEPEST_FOLDER} folders deep" if len(relative.parts) > DEEPEST_FOLDER else None


def _copy_new(files: Any, source: Pull, listing: Listing, delivery: Delivery) -> None:
    origin, names = _origin(source.url), {each: str(PurePosixPath(source.into, each)) for each in listing.exports}
    may_replace = _origins_of_own_files(source, delivery)
    # A listing may word a version otherwise than a file's own details do, so details are compared with details.
    before = {}
    for relative, (path, version) in listing.exports.items():
        came_from, had = delivery.ledger.get(names[relative], ("", None))
        if _origin(came_from) != origin or had != version or " " not in version or delivery.is_lost(names[relative]):
            with _noting_failure(listing, relative):
                before[relative] = _version(files.info(path))
    if before:
        time.sleep(delivery.site.settings.loading.settle_seconds)
    with delivery.drafts() as drafts:
        for relative in sorted(before):
            (path, version), name, draft = listing.exports[relative], names[relative], drafts / "file"
            target = delivery.site.inbox / name
            with _noting_failure(listing, relative):
                files.get_file(path, str(draft))
                if _version(files.info(path)) != before[relative]:
                    listing.passed_over[relative] = "still being written, so it waits for the next run"
                    continue
                if not (target.is_file() and filecmp.cmp(draft, target, shallow=False)):
                    if target.exists() and _origin(delivery.ledger.get(name, [""])[0]) not in may_replace:
                        _refuse_to_overwrite(name, source, delivery)
                        continue
                    delivery.remember(name, origin, None)
                    delivery.deliver(draft, name)
                delivery.remember(name, origin, version)


def _origins_of_own_files(source: Pull, delivery: Delivery) -> set[str | None]:
    """This source, and any that the settings no longer name. After a restore without the ledger, no origin too."""
    known = {_origin(origin) for origin, _ in delivery.ledger.values()}
    others = {_origin(other.url) for other in delivery.site.settings.pull} - {_origin(source.url)}
    pulled_before = {_origin(each.get("url")) for each in delivery.last_manifest.get("settings", {}).get("pull", [])}
    forgotten = _origin(source.url) in pulled_before - known
    return ({_origin(source.url), *known} - others - {None}) | ({""} if forgotten else set())


def _refuse_to_overwrite(name: str, source: Pull, delivery: Delivery) -> None:
    if name not in delivery.ledger:
        delivery.remember(name, None, None)
    delivery.errors.append(
        WearoutError(
            f"{name} from {source.url} would overwrite a file that came to the inbox another way. "
            "Move that file, or give this [[pull]] a folder of its own with `into`."
        )
    )


@contextlib.contextmanager
def _noting_failure(listing: Listing, name: str) -> Iterator[None]:
    """A fault of one file or folder. A lost connection or a full disk is the whole source's."""
    try:
        yield
    except (ConnectionError, TimeoutError):
        raise
    except OSError as error:
        if any(sign in str(error).lower() for sign in (*FULL_DISK_SIGNS, "socket is closed")):
            raise
        gone = isinstance(error, FileNotFoundError)
        listing.unreadable[name] = "it is gone, or a link to nothing" if gone else error.strerror or first_line(error)


def _origin(url: str | None) -> str | None:
    """None marks a file that was not pulled."""
    return url and (url.rstrip("/\\") or url)


def _version(details: dict[str, Any]) -> str:
    """Size, and the first other field that this file system offers to tell versions apart."""
    return " ".join([str(details[field]) for field in VERSION_FIELDS if details.get(field) is not None][:2])


def _with_causes(names: dict[str, str]) -> str:
    return ", ".join(f"{name} ({cause})" for name, cause in names.items())
