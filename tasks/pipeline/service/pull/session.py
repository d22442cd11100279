"""Talking to a REST service: logging in, waiting while it is busy, and passing on what it says is wrong."""

import base64
import contextlib
import re
import ssl
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any

import httpx

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.foundations.text import excerpt
from wearout.tasks.pipeline.service.credentials import secret_options
from wearout.tasks.pipeline.service.failures import TransientError

TIMEOUT = httpx.Timeout(120, connect=10)
TRIES, LONGEST_WAIT_SECONDS = 5, 60
"""For one page, while the server says that it is busy."""
BUSY = (httpx.codes.TOO_MANY_REQUESTS, httpx.codes.SERVICE_UNAVAILABLE)
LONGEST_QUOTE = 300
MESSAGE_KEYS = ("error_description", "error", "Error", "oslc:Error", "message", "oslc:message", "value")
"""What leads to the text of an error in OAuth2, OData 2 and 4, and Maximo."""


@contextlib.contextmanager
def open_session(source: Pull, folder: Path) -> Iterator["Session"]:
    """`folder` is the site's."""
    headers = {"Accept": "application/json"}
    with httpx.Client(timeout=TIMEOUT, headers=headers, verify=trusted_authorities(source, folder)) as client:
        yield Session(source, client)


def trusted_authorities(source: Pull, folder: Path) -> ssl.SSLContext:
    """The public ones, those of this machine, and any in `ca_file`."""
    context = httpx.create_ssl_context()
    context.load_default_certs()
    if source.ca_file:
        try:
            context.load_verify_locations(folder / source.ca_file)
        except OSError as error:
            cause = "it holds no certificate in PEM form" if isinstance(error, ssl.SSLError) else error.strerror
            raise WearoutError(
                f"{folder / source.ca_file} cannot be used ({cause}). Correct ca_file under [[pull]]."
            ) from None
    return context


class Session:
    """A client that is logged in to one source."""

    def __init__(self, source: Pull, client: httpx.Client) -> None:
        self._source, self._client = source, client
        self._options = {name: str(value) for name, value in (source.options | secret_options(source)).items()}
        self._log_in()

    def get(self, url: httpx.URL) -> httpx.Response:
        """Redirects are not followed: they lead to a login page, or to another host."""
        answer = self._client.get(url)
        for attempt in range(TRIES - 1):
            if answer.status_code == httpx.codes.UNAUTHORIZED and self._source.token_url:
                self._log_in()
            elif answer.status_code in BUSY:
                time.sleep(min(_seconds_asked(answer, otherwise=2**attempt), LONGEST_WAIT_SECONDS))
            else:
                break
            answer = self._client.get(url)
        if answer.status_code != httpx.codes.OK:
            fix = "Check the login, which may have expired, and url, page_size and parameters under [[pull]]."
            raise self._refusal(answer, f"{self._source.url} gave no rows", fix)
        return answer

    def _log_in(self) -> None:
        options, headers = self._options, self._client.headers
        if "apikey" in options:
            headers["apikey"] = options["apikey"]
        if login := options.get("maxauth"):
            headers["maxauth"] = _base64(login) if ":" in login else login
        if self._source.token_url:
            headers["Authorization"] = f"Bearer {self._new_token(self._source.token_url)}"
        elif "password" in options:
            login = _base64(f"{options.get('username', '')}:{options['password']}")
            headers["Authorization"] = f"Basic {login}"
            if self._source.api == "maximo":  # Its own users log in by this header, and those of LDAP by the other.
                headers.setdefault("maxauth", login)

    def _new_token(self, url: str) -> str:
        asked = {"grant_type": "client_credentials"} | {k: v for k, v in self._options.items() if k == "scope"}
        login = self._options.get("client_id", ""), self._options.get("client_secret", "")
        answer = self._client.post(url, data=asked, auth=login)
        try:
            return str(answer.raise_for_status().json()["access_token"])
        except (httpx.HTTPStatusError, KeyError, TypeError, ValueError):
            raise self._refusal(answer, f"{url} gave no token", "Check client_id, client_secret and scope.") from None

    def _refusal(self, answer: httpx.Response, what: str, fix: str) -> WearoutError:
        text = _error_text(answer)
        for header in ("Authorization", "maxauth", "apikey"):
            if sent := answer.request.headers.get(header, "").rpartition(" ")[2]:
                text = text.replace(sent, "***")
        for option in self._source.options_env:  # Before the text is cut, which could leave half of one.
            text = text.replace(self._options[option], "***")
        text = excerpt(text, LONGEST_QUOTE)
        cause = f"HTTP {answer.status_code} {answer.reason_phrase}" + (f': "{text}"' if text else "")
        if answer.is_server_error or answer.status_code in BUSY:
            return TransientError(f"{what} ({cause}), so nothing was pulled. The next run tries again.")
        return WearoutError(f"{what} ({cause}), so nothing was pulled. {fix}")


def _base64(text: str) -> str:
    return base64.b64encode(text.encode()).decode()


def _seconds_asked(answer: httpx.Response, otherwise: float) -> float:
    """Retry-After is seconds or a date. A date is on the server's clock, which may differ from this one."""
    asked = answer.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return int(asked)
    if until := _http_date(asked):
        return max((until - (_http_date(answer.headers.get("Date", "")) or datetime.now(UTC))).total_seconds(), 0)
    return otherwise


def _http_date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except ValueError:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def _error_text(answer: httpx.Response) -> str:
    try:
        body: Any = answer.json()
    except ValueError:
        text = answer.text[:100_000]
        marked = re.search(r"<(?:\w+:)?(?:message|title)\b[^<>]*>([^<]*)", text, re.IGNORECASE)
        return marked[1] if marked else re.sub(r"<[^<>]*>", " ", text)
    while isinstance(body, dict):
        body = next((body[key] for key in MESSAGE_KEYS if key in body), None)
    return body if isinstance(body, str) else ""
