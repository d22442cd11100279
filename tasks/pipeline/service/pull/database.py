"""The rows of a site's own query, from any database that SQLAlchemy has a driver for."""

from collections.abc import Iterator
from datetime import datetime

import sqlalchemy as sa

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.pipeline.service.credentials import from_environment
from wearout.tasks.pipeline.service.failures import TransientError, first_line
from wearout.tasks.pipeline.service.pull.changes import DateForm, Row
from wearout.tasks.pipeline.service.pull.subquery import as_subquery

READ_ONLY = dict.fromkeys(("postgresql", "mysql", "mariadb", "oracle"), "set transaction read only") | {
    "sqlite": "pragma query_only = 1"
}
"""Elsewhere there is no such statement. The query is still only a subquery, and nothing is committed."""
CONNECT_SECONDS = 10
REFUSALS = ("authentication", "access denied", "login failed", "does not exist", "no such", "syntax")
BEFORE_ANY_CHANGE = datetime(1901, 1, 1)
"""An earlier date stands for none."""
DIALECT_PACKAGES = {
    "hana": "sqlalchemy-hana and hdbcli",
    "db2": "ibm-db-sa",
    "ibm_db_sa": "ibm-db-sa",
    "snowflake": "snowflake-sqlalchemy",
}
DRIVER_PACKAGES = {"MySQLdb": "mysqlclient", "psycopg2": "psycopg2-binary", "mysql": "mysql-connector-python"}
"""Those that are not named as their module is."""


def query_rows(source: Pull, since: datetime | None, form: DateForm | None) -> Iterator[Row]:
    """All rows, or those whose `changed` column is blank or no earlier than `since`."""
    assert source.query and source.database_env
    try:
        with _engine(source.database_env).connect() as connection:
            if statement := READ_ONLY.get(connection.dialect.name):
                connection.exec_driver_sql(statement)
            query = statement_for(source, connection.dialect.name, since, form)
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


def statement_for(source: Pull, dialect: str, since: datetime | None, form: DateForm | None) -> sa.TextClause:
    """The site's query, inside one that takes the recent and the undated rows."""
    # A colon would otherwise begin a parameter.
    rows = as_subquery(str(source.query), dialect).replace(":", r"\:")
    if since is None:
        return sa.text(rows)
    query = sa.text(f"{rows} where {source.changed} >= :since or {source.changed} < :never or {source.changed} is null")
    moments = {"since": since, "never": BEFORE_ANY_CHANGE.replace(tzinfo=since.tzinfo)}
    if form:
        return query.bindparams(**{name: form.write(moment) for name, moment in moments.items()})
    kind = sa.DateTime(timezone=since.tzinfo is not None)
    return query.bindparams(*(sa.bindparam(name, moment, kind) for name, moment in moments.items()))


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
    except sa.exc.NoSuchModuleError:
        package = DIALECT_PACKAGES.get(url.get_backend_name(), "SQLAlchemy's dialect for it")
        raise WearoutError(
            f"No driver is installed for {url.drivername}, which {variable} names. If that is spelt right, install "
            f"{package} in Wearout's environment."
        ) from None
    except ImportError as error:
        package = DRIVER_PACKAGES.get(error.name or "", error.name or "it")
        raise WearoutError(
            f"The driver for {url.drivername}, which {variable} names, is missing ({first_line(error)}). "
            f"Install {package} in Wearout's environment."
        ) from None
    except (sa.exc.ArgumentError, ValueError):
        raise WearoutError(
            f"{variable} is not a database URL that SQLAlchemy knows. Write it as postgresql://user:password@host/"
            "database, with signs such as @ and / in the password percent-encoded."
        ) from None
