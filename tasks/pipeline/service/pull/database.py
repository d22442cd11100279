"""The rows of a site's own query, from any database that SQLAlchemy has a driver for."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.pipeline.service.credentials import from_environment
from wearout.tasks.pipeline.service.failures import TransientError, first_line

READ_ONLY = dict.fromkeys(("postgresql", "mysql", "mariadb", "oracle"), "set transaction read only") | {
    "sqlite": "pragma query_only = 1"
}
"""Elsewhere there is no such statement. The query is still only a subquery, and nothing is committed."""
CONNECT_SECONDS = 10
REFUSALS = ("authentication", "access denied", "login failed", "does not exist", "no such", "syntax")


def query_rows(source: Pull, since: datetime | None) -> Iterator[dict[str, Any]]:
    """All rows, or those whose `changed` column is blank or no earlier than `since`."""
    assert source.query and source.database_env
    # A colon would otherwise begin a parameter.
    own = source.query.strip().rstrip(";").replace(":", r"\:")
    recent = f" where {source.changed} >= :since or {source.changed} is null" if since else ""
    query = sa.text(f"select * from (\n{own}\n) pulled{recent}")
    if since:
        query = query.bindparams(sa.bindparam("since", since, sa.DateTime(timezone=since.tzinfo is not None)))
    try:
        with _engine(source.database_env).connect() as connection:
            if statement := READ_ONLY.get(connection.dialect.name):
                connection.exec_driver_sql(statement)
            result = connection.execute(query, execution_options={"yield_per": 10_000})
            if len(set(result.keys())) < len(result.keys()):
                raise WearoutError(f"The query for {source.save_as} has two columns of one name. Rename one with `as`.")
            yield from map(dict, result.mappings())
    except sa.exc.DBAPIError as error:
        cause = first_line(error.orig or error)
        failed = f"The query for {source.save_as} failed ({cause}), so nothing was pulled"
        if isinstance(error, sa.exc.OperationalError) and not any(sign in cause.lower() for sign in REFUSALS):
            raise TransientError(f"{failed}. Check that the database is up; the next run tries again.") from None
        raise WearoutError(f"{failed}. Check {source.database_env}, and that the query is one select.") from None


def _engine(variable: str) -> sa.Engine:
    try:
        url = sa.make_url(from_environment(variable, "pull.database_env"))
        # An unescaped @ in a password would put the rest of it into the host's name, and so into error messages.
        if "@" in (url.host or ""):
            raise ValueError
        if url.drivername in ("postgres", "postgresql"):
            query = {"connect_timeout": str(CONNECT_SECONDS), **url.query}
            url = url.set(drivername="postgresql+psycopg", query=query)
        return sa.create_engine(url, poolclass=sa.NullPool)
    except (sa.exc.ArgumentError, ValueError):
        raise WearoutError(
            f"{variable} is not a database URL that SQLAlchemy knows. Write it as postgresql://user:password@host/"
            "database, with signs such as @ and / in the password percent-encoded."
        ) from None
