"""Settings for pulling exports. They name the environment variables that hold credentials, never the values."""

import re
from pathlib import PurePosixPath, PureWindowsPath
from typing import Annotated, Literal, Self
from urllib.parse import parse_qsl, urlsplit

from pydantic import AfterValidator, Field, field_validator, model_validator

from wearout.tasks.foundations.settings.section import Section

_NAME = r"[A-Za-z_][\w$#]*"
FIELD_NAME, FIELD_NAMES = f"^{_NAME}$", f"^{_NAME}( *, *{_NAME})*$"
PLAIN_PARAMETERS = ("sap-client", "sap-language", "$", "oslc.", "lean", "_dropnulls", "savedQuery")
"""How the names start of the parameters that a URL may hold. Any other may be a credential."""


def _variable_name(name: str) -> str:
    if not (name.isascii() and name.isidentifier()):
        raise ValueError("it should be the name of an environment variable. Put the value itself in that variable")
    return name


VariableName = Annotated[str, AfterValidator(_variable_name)]


class Pull(Section):
    """`[[pull]]`: a place that exports are copied from into the inbox, before each run."""

    url: str = ""
    """A folder (relative to the site, or absolute) or an fsspec URL such as `sftp://host/exports` or `s3://bucket/x`.
    With `api`, the address of the rows."""
    files: str = "*"
    """Which files to copy, as a pattern on the path below `url`. `*` also matches subfolders."""
    into: str = ""
    """The subfolder of the inbox to copy them to."""
    options: dict[str, bool | int | float | str] = Field(default_factory=dict)
    """Options of the fsspec file system that are no secret, such as `port`, `username` or `endpoint_url`."""
    options_env: dict[str, VariableName] = Field(default_factory=dict)
    """Secret options, each with the environment variable that holds it: `{ password = "CMMS_PASSWORD" }`."""
    query: str | None = None
    """One SQL `select`, whose rows are saved as an export. It runs read-only."""
    database_env: VariableName | None = None
    """For `query`: the environment variable that holds the database's SQLAlchemy URL."""
    api: Literal["maximo", "odata2", "odata4"] | None = None
    """Reads `url` as a paged REST service."""
    parameters: dict[str, int | str] = Field(default_factory=dict)
    """For `api`: further parameters of the request, such as `oslc.select` or `$filter`."""
    order_by: str | None = Field(default=None, pattern=FIELD_NAMES)
    """For `api`: the fields that tell rows apart and never change, with commas between. They order the pages.
    Without it `changed` does, and a pull of several pages reads them twice."""
    page_size: int = Field(default=500, ge=1)
    """For `api`: rows to ask for at a time."""
    token_url: str | None = Field(default=None, pattern="^https?://")
    """For `api`: where OAuth2 gives tokens for the options `client_id`, `client_secret` and `scope`."""
    ca_file: str | None = None
    """For `https://`: a PEM file of your company's certificate authority, relative to the site or absolute."""
    changed: str | None = Field(default=None, pattern=FIELD_NAME)
    """For `query` and `api`: the field that says when a row last changed. Without it, every pull takes every row."""
    overlap_hours: float = Field(default=24, ge=0, le=87600)
    """A pull takes the rows changed since this long before the newest change that it has seen."""
    save_as: str = Field(default="rows", pattern=r"^\w[\w -]{0,80}$")
    """For `query` and `api`: what the names of the saved files start with."""

    @field_validator("url", "token_url")
    @classmethod
    def _no_credentials_in_url(cls, url: str | None) -> str | None:
        if url and "://" in url:
            before_host = url.partition("://")[2].rpartition("@")[0]
            names = [name for name, _ in parse_qsl(urlsplit(url).query, keep_blank_values=True)]
            if ":" in before_host or not all(name.startswith(PLAIN_PARAMETERS) for name in names):
                raise ValueError("a password or token does not belong in the URL. Name its variable in options_env")
        return url

    @field_validator("options", "parameters")
    @classmethod
    def _no_secret_options(cls, options: dict[str, object]) -> dict[str, object]:
        for name in options:
            words = ("pass", "secret", "token", "credential", "connection_string", "apikey", "maxauth")
            if any(word in name.lower() for word in words) or name.lower() == "key" or name.lower().endswith("_key"):
                raise ValueError(f"{name} is a credential. Put it in an environment variable, named in options_env")
        return options

    @field_validator("into")
    @classmethod
    def _inside_the_inbox(cls, into: str) -> str:
        if any(path.anchor or ".." in path.parts for path in (PurePosixPath(into), PureWindowsPath(into))):
            raise ValueError('it should be a folder inside the inbox, such as "sap"')
        return into

    @model_validator(mode="after")
    def _one_kind_of_source(self) -> Self:
        if (
            bool(self.query) != bool(self.database_env)
            or bool(self.query) == bool(self.url)
            or (self.query and self.api)
        ):
            raise ValueError("give either url, or query with database_env")
        if self.api and not self.url.startswith(("http://", "https://")):
            raise ValueError("the url of an api starts with https:// or http://")
        if self.api and not (self.order_by or self.changed):
            raise ValueError("pages in no order miss rows. Give order_by, such as the order's number")
        return self

    @property
    def order(self) -> list[str]:
        """The fields that order the pages of an `api`."""
        return [name.strip() for name in (self.order_by or self.changed or "").split(",")]

    @property
    def is_in_order_of_change(self) -> bool:
        """Whether an edit moves a row to another page."""
        own = " ".join(str(self.parameters.get(name, "")) for name in ("$orderby", "oslc.orderBy"))
        return str(self.changed).lower() in re.findall(_NAME, f"{own} {' '.join(self.order)}".lower())

    @property
    def place(self) -> str:
        """For messages."""
        return self.url or f"the database in {self.database_env}"
