"""How Maximo's REST API and OData are asked for rows, and how they answer."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from urllib.parse import quote, urlencode

import httpx

from wearout.tasks.foundations.settings.pull import Pull

Parameters = dict[str, Any]

ON_EVERY_PAGE = ("sap-", "lean", "_dropnulls")
"""How the names start of the parameters that a server's link to the next page may forget."""


@dataclass(frozen=True)
class Page:
    rows: list[dict[str, Any]]
    next_link: str | None
    total: int | None


def changed_since(source: Pull, since: datetime | None) -> Parameters:
    """Asks for all rows, or those changed no earlier than `since`. In OData, also those with no date of change."""
    asked = _all_rows(source)
    if since is None:
        return asked
    if source.api == "maximo":
        return _maximo_where(asked, f'{source.changed}>="{since.isoformat(timespec="seconds")}"')
    moment = f"{since.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}" if since.tzinfo else since.isoformat(timespec="seconds")
    if source.api == "odata2":
        moment = f"datetime{'offset' if since.tzinfo else ''}'{moment}'"
    elif not since.tzinfo:
        moment = moment[:10]  # OData 4 has dates, and times with a zone.
    recent = f"{source.changed} ge {moment} or {source.changed} eq null"
    return asked | {"$filter": f"({asked['$filter']}) and ({recent})" if "$filter" in asked else recent}


def maximo_undated(source: Pull) -> Parameters:
    """Asks for the rows with no date of change. Maximo's filters have no `or`."""
    return _maximo_where(_all_rows(source), f'{source.changed}!="*"')


def selected_fields(source: Pull) -> list[str]:
    """The plain fields that `oslc.select` names. A related record's come nested, if at all."""
    selected = str(_own_parameters(source).get("oslc.select", "")) if source.api == "maximo" else ""
    while (outer := re.sub(r"\{[^{}]*\}", "*", selected)) != selected:
        selected = outer
    return [name for name in map(str.strip, selected.lower().split(",")) if name.isidentifier()]


def address(source: Pull, parameters: Parameters) -> httpx.URL:
    return httpx.URL(source.url).copy_with(query=_encoded(parameters))


def next_address(current: httpx.URL, link: str, parameters: Parameters) -> httpx.URL:
    """The link as the server wrote it. Without `sap-client`, the next page would be another client's."""
    url = current.join(link)
    lacking = {k: v for k, v in parameters.items() if k.startswith(ON_EVERY_PAGE) and k not in url.params}
    return url.copy_with(query=b"&".join(filter(None, [url.query, _encoded(lacking)])) or None)


def read_page(source: Pull, answer: httpx.Response) -> Page | None:
    """None if the answer is no whole page."""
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
            return None
        return Page(rows, link["href"] if isinstance(link, dict) else link, None if total is None else int(total))
    except (AttributeError, KeyError, TypeError, ValueError):
        return None


def _all_rows(source: Pull) -> Parameters:
    """Neither protocol has an order of its own, and pages in no order miss rows."""
    if source.api == "maximo":
        asked = {"lean": 1, "_dropnulls": 0, "collectioncount": 1, "oslc.select": "*"}
        asked |= {"oslc.pageSize": source.page_size, "oslc.orderBy": ",".join(f"+{name}" for name in source.order)}
    else:
        asked = {"$inlinecount": "allpages", "$format": "json"} if source.api == "odata2" else {"$count": "true"}
        asked |= {"$top": source.page_size, "$orderby": ",".join(source.order)}
    return asked | _own_parameters(source)


def _own_parameters(source: Pull) -> Parameters:
    logon = {name: value for name, value in source.options.items() if name.startswith("sap-")}
    return dict(httpx.URL(source.url).params) | logon | source.parameters


def _maximo_where(asked: Parameters, condition: str) -> Parameters:
    return asked | {"oslc.where": " and ".join(filter(None, [str(asked.get("oslc.where", "")), condition]))}


def _encoded(parameters: Parameters) -> bytes:
    """SAP's server refuses `+` for a space, and silently ignores an option whose `$` is escaped."""
    return urlencode(parameters, quote_via=quote, safe="$,:'()").encode()
