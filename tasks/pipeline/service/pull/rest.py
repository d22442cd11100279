"""The rows of Maximo's REST API or of an OData service, page by page. Anything short of all of them is an error."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import httpx

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.pipeline.service.credentials import secret_options
from wearout.tasks.pipeline.service.failures import TransientError

TIMEOUT = httpx.Timeout(120, connect=10)
TRIES, LONGEST_WAIT_SECONDS = 5, 60
"""For one page, while the server says that it is busy."""
MOST_EMPTY_PAGES = 100
"""OData allows a page with no rows and a link to the next."""


@dataclass(frozen=True)
class Page:
    rows: list[dict[str, Any]]
    next_link: str | None
    total: int | None


def service_rows(source: Pull, since: datetime | None) -> Iterator[dict[str, Any]]:
    """All rows, or those whose `changed` field is no earlier than `since`."""
    first = httpx.URL(source.url, params=_parameters(source, since))
    url, links, linked = first, {first}, True
    pages: set[int] = set()
    received, empty, total = 0, 0, None
    with httpx.Client(timeout=TIMEOUT, headers={"Accept": "application/json"}) as client:
        _log_in(client, source)
        while True:
            page = _read_page(source, _get(client, source, url))
            total = page.total if page.total is not None else total
            if page.rows and (content := hash(str(page.rows))) in pages:
                raise _incomplete(source, "the same page came twice")
            pages.update([content] if page.rows else ())
            received, empty = received + len(page.rows), empty + (not page.rows)
            yield from page.rows
            if page.next_link and empty <= MOST_EMPTY_PAGES:
                url, linked = url.join(page.next_link), True
            elif not page.next_link and ((not page.rows and not linked) if total is None else received >= total):
                return
            elif not page.rows:
                raise _incomplete(source, f"a page was empty after {received:,} rows")
            elif source.api != "maximo":
                # Some services stop at a limit of their own, and give no link. Only asking for more can tell.
                url, linked = first.copy_set_param("$skip", received), False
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


def _parameters(source: Pull, since: datetime | None) -> dict[str, Any]:
    """Neither protocol has an order of its own, and pages in no order miss rows."""
    order = source.order_by or source.changed
    if source.api == "maximo":
        asked = {"lean": 1, "collectioncount": 1, "oslc.select": "*", "oslc.pageSize": source.page_size}
        asked |= {"oslc.orderBy": f"+{order}"} | source.parameters
        if since:
            recent = f'{source.changed}>="{since.isoformat(timespec="seconds")}"'
            asked["oslc.where"] = " and ".join(filter(None, [str(asked.get("oslc.where", "")), recent]))
        return asked
    asked = {"$inlinecount": "allpages", "$format": "json"} if source.api == "odata2" else {"$count": "true"}
    asked |= {"$top": source.page_size, "$orderby": str(order)} | source.parameters
    if since:
        moment = f"{since.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}" if since.tzinfo else since.isoformat(timespec="seconds")
        if source.api == "odata2":
            moment = f"datetime{'offset' if since.tzinfo else ''}'{moment}'"
        elif not since.tzinfo:
            moment = moment[:10]  # OData 4 has dates, and times with a zone.
        own = f"({asked['$filter']}) and " if "$filter" in asked else ""
        asked["$filter"] = f"{own}{source.changed} ge {moment}"
    return asked


def _log_in(client: httpx.Client, source: Pull) -> None:
    options = {name: str(value) for name, value in (source.options | secret_options(source)).items()}
    if "apikey" in options:
        client.headers["apikey"] = options["apikey"]
    if source.token_url:
        login = options.get("client_id", ""), options.get("client_secret", "")
        answer = client.post(source.token_url, data={"grant_type": "client_credentials"}, auth=login)
        try:
            client.headers["Authorization"] = f"Bearer {answer.raise_for_status().json()['access_token']}"
        except (httpx.HTTPStatusError, KeyError, TypeError, ValueError):
            raise WearoutError(
                f"{source.token_url} gave no token (HTTP {answer.status_code}). Check client_id and client_secret."
            ) from None
    elif "password" in options:
        client.auth = httpx.BasicAuth(options.get("username", ""), options["password"])


def _get(client: httpx.Client, source: Pull, url: httpx.URL) -> httpx.Response:
    """Redirects are not followed: they lead to a login page, or to another host."""
    for attempt in range(TRIES):
        answer = client.get(url)
        if answer.status_code == httpx.codes.UNAUTHORIZED and source.token_url and attempt < TRIES - 1:
            _log_in(client, source)
        elif answer.status_code in (httpx.codes.TOO_MANY_REQUESTS, httpx.codes.SERVICE_UNAVAILABLE):
            asked = answer.headers.get("Retry-After", "")
            time.sleep(min(int(asked) if asked.isdecimal() else 2**attempt, LONGEST_WAIT_SECONDS))
        else:
            break
    if answer.status_code == httpx.codes.OK:
        return answer
    cause = f"HTTP {answer.status_code} {answer.reason_phrase}"
    if answer.is_server_error or answer.status_code == httpx.codes.TOO_MANY_REQUESTS:
        raise _incomplete(source, cause)
    raise WearoutError(
        f"{source.url} answered {cause}, so nothing was pulled. Check the login, which may have expired, and url, "
        "page_size and parameters under [[pull]]."
    )


def _read_page(source: Pull, answer: httpx.Response) -> Page:
    try:
        body = answer.json()
        if source.api == "maximo":
            about = body.get("responseInfo", {})
            rows, link, total = body["member"], about.get("nextPage"), about.get("totalCount")
        elif source.api == "odata2":
            rows, link, total = body["d"]["results"], body["d"].get("__next"), body["d"].get("__count")
        else:
            rows, link, total = body["value"], body.get("@odata.nextLink"), body.get("@odata.count")
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            raise TypeError
        return Page(rows, link["href"] if isinstance(link, dict) else link, None if total is None else int(total))
    except (AttributeError, KeyError, TypeError, ValueError):
        raise _incomplete(source, f"an answer was no whole page of {source.api}, as when a login expires") from None


def _incomplete(source: Pull, cause: str) -> TransientError:
    return TransientError(
        f"The rows from {source.url} are not complete ({cause}), so none was kept. The next run asks for them again."
    )
