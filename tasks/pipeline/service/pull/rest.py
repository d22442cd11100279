"""The rows of Maximo's REST API or of an OData service, page by page. Anything short of all of them is an error."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.pull import protocols
from wearout.tasks.pipeline.service.pull.changes import Row, RowsMoved, change_of
from wearout.tasks.pipeline.service.pull.protocols import Page, Parameters
from wearout.tasks.pipeline.service.pull.session import Session, open_session

MOST_EMPTY_PAGES = 100
"""OData allows a page with no rows and a link to the next."""


def service_rows(source: Pull, since: datetime | None, folder: Path) -> Iterator[Row]:
    """All rows, or those whose `changed` field is blank or no earlier than `since`. `folder` is the site's."""
    blank = dict.fromkeys(protocols.selected_fields(source))
    with open_session(source, folder) as session:
        for row in _steady_rows(source, session, protocols.changed_since(source, since)):
            yield blank | row
        if since and source.api == "maximo":
            undated = _steady_rows(source, session, protocols.maximo_undated(source))
            yield from (blank | row for row in undated if change_of(row, source) is None)


def _steady_rows(source: Pull, session: Session, asked: Parameters) -> Iterator[Row]:
    """Each row once, and then RowsMoved if any may have slipped between two pages.

    A page is a range of positions. A row that joins the list pushes another onto the next page too, which does no
    harm. One that leaves it pulls another back onto a page that has been read, and the count falls. In order of
    change, an edit does the same and the count stays: only reading the list again can tell.
    """
    seen: set[int] = set()
    pages, repeats, totals = 0, 0, []
    for page in _pages(source, session, asked):
        fresh = [(row, mark) for row in page.rows if (mark := _fingerprint(row)) not in seen]
        seen.update(mark for _, mark in fresh)
        pages, repeats = pages + bool(page.rows), repeats + len(page.rows) - len(fresh)
        totals += [] if page.total is None else [page.total]
        yield from (row for row, _ in fresh)
    if totals != sorted(totals) or repeats > (totals[-1] - totals[0] if totals else 0):
        raise _moved(source)
    if pages > 1 and source.is_in_order_of_change:
        again = {_fingerprint(row) for page in _pages(source, session, asked) for row in page.rows}
        if again != seen:
            raise _moved(source)


def _fingerprint(row: Row) -> int:
    return hash(str(row))


def _pages(source: Pull, session: Session, asked: Parameters) -> Iterator[Page]:
    first = protocols.address(source, asked)
    url, links, promised = first, {first}, False
    contents: set[int] = set()
    received, empty, total = 0, 0, None
    while True:
        if (page := protocols.read_page(source, session.get(url))) is None:
            raise _incomplete(source, f"an answer was no whole page of {source.api}, as when a login expires")
        total = page.total if page.total is not None else total
        if page.rows and (content := hash(str(page.rows))) in contents:
            raise _incomplete(source, "the same page came twice")
        contents.update([content] if page.rows else ())
        received, empty = received + len(page.rows), empty + (not page.rows)
        yield page
        if page.next_link and empty <= MOST_EMPTY_PAGES:
            url, promised = protocols.next_address(url, page.next_link, asked), True
        elif not page.next_link and (not (page.rows or promised) if total is None else received >= total):
            return
        elif not page.rows:
            raise _incomplete(source, f"a page was empty after {received:,} rows")
        elif source.api != "maximo":
            # Some services stop at a limit of their own, and give no link. Only asking for more can tell.
            url, promised = protocols.address(source, asked | {"$skip": received}), False
        elif total is not None:
            raise _incomplete(source, f"only {received:,} of {total:,} rows came")
        else:
            return
        if (url.scheme, url.host, url.port) != (first.scheme, first.host, first.port):
            raise WearoutError(
                f"{source.url} links its next page to {url.scheme}://{url.netloc.decode()}, which is not given the "
                "credentials, so nothing was pulled. Use that address as url, or have the server's links corrected."
            )
        if url in links:
            raise _incomplete(source, "the link to the next page was repeated")
        links.add(url)


def _moved(source: Pull) -> RowsMoved:
    return RowsMoved(
        f"The rows from {source.url} kept moving between pages, so some may be missing and none was kept. Under "
        "[[pull]], select the fields that tell rows apart and never change, and name them in order_by."
    )


def _incomplete(source: Pull, cause: str) -> TransientError:
    return TransientError(
        f"The rows from {source.url} are not complete ({cause}), so none was kept. The next run asks for them again."
    )
