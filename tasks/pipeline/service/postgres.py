"""Copying a run to PostgreSQL in one transaction.

Tables are never dropped, truncated or retyped. A site's rows are deleted and written again, so views, grants and
indexes stay, and a reader neither waits nor sees half a run.
"""

import contextlib
import io
from pathlib import Path
from typing import Any

import psycopg
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet as pq
from psycopg.conninfo import conninfo_to_dict
from psycopg.sql import SQL, Composed, Identifier, Literal

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.service import Postgres
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES, Column, Table
from wearout.tasks.pipeline.publish.manifest import read_manifest
from wearout.tasks.pipeline.service.credentials import from_environment
from wearout.tasks.pipeline.service.failures import TransientError, first_line
from wearout.tasks.pipeline.service.postgres_names import claim_name
from wearout.tasks.pipeline.service.postgres_views import add_views

POSTGRES_TYPES = {"VARCHAR": "text", "DOUBLE": "double precision"}
CONNECTION_DEFAULTS = {
    "application_name": "wearout",
    "connect_timeout": 10,
    "keepalives_idle": 30,
    "keepalives_interval": 10,
    "keepalives_count": 3,
    "tcp_user_timeout": 60_000,
}
LOCK_TIMEOUT = "30s"
"""How long to wait for a table that another session has locked."""
BATCH_ROWS = 50_000
FREE_TEXT = frozenset({"message", "record", "reason", "subject"})
"""Too long, at times, for an index."""


def copy_to_postgres(site: Site, run: Path, settings: Postgres) -> None:
    """Replace the rows of the run's site with the run's."""
    try:
        options = conninfo_to_dict(from_environment(settings.url_env, "postgres.url_env"))
        # An unescaped @ in a password would put the rest of it into the host's name, and so into error messages.
        if "@" in str(options.get("host", ""))[1:]:
            raise ValueError
    except (psycopg.Error, ValueError):
        raise WearoutError(
            f"{settings.url_env} is not a PostgreSQL connection string. Write it as "
            "postgresql://user:password@host/database, with signs such as @ and / in the password percent-encoded."
        ) from None
    arguments: dict[str, Any] = CONNECTION_DEFAULTS | options | {"client_encoding": "utf8"}
    try:
        # A pooler such as PgBouncer gives each transaction another session, with other prepared statements.
        with psycopg.connect(**arguments, prepare_threshold=None) as connection, connection.cursor() as cursor:
            _replace_rows(cursor, site, run, settings.schema_name)
    except psycopg.Error as error:
        raise _explain(error, settings) from None


def _replace_rows(cursor: psycopg.Cursor[Any], site: Site, run: Path, schema: str) -> None:
    cursor.execute("select set_config('lock_timeout', %s, true)", [LOCK_TIMEOUT])
    # Sites that share a schema take turns, so that two never create the same table.
    cursor.execute("select pg_advisory_xact_lock(hashtext(%s))", [f"wearout {schema}"])
    if not cursor.execute("select 1 from pg_namespace where nspname = %s", [schema]).fetchone():
        cursor.execute(SQL("create schema {}").format(Identifier(schema)))
    for table in TABLES.values():
        _add_what_is_missing(cursor, schema, table)
        _add_key(cursor, schema, table)
    add_views(cursor, schema)
    manifest, names = read_manifest(run), claim_name(cursor, schema, site, run)
    for table in TABLES.values():
        name = Identifier(schema, table.name)
        cursor.execute(SQL("delete from {} where site = any({})").format(name, Literal(names)))
        # A run of an older version, made current by a rollback, may lack a table.
        if table.name in manifest["row_counts"]:
            _copy_rows(cursor, name, table, run / f"{table.name}.parquet", site.name)


def _add_what_is_missing(cursor: psycopg.Cursor[Any], schema: str, table: Table) -> None:
    name = Identifier(schema, table.name)
    found = cursor.execute(
        "select attname from pg_attribute where attrelid = to_regclass(%s) and attnum > 0 and not attisdropped",
        [name.as_string(cursor)],
    ).fetchall()
    present = {column for (column,) in found}
    missing = [column for column in RUN_COLUMNS + table.columns if column.name not in present]
    if present and not present >= {column.name for column in RUN_COLUMNS}:
        raise WearoutError(
            f"PostgreSQL already has a table {schema}.{table.name} that is not Wearout's, so nothing was copied. "
            "Choose another schema_name under [postgres]."
        )
    if not present:
        cursor.execute(SQL("create table {} ({})").format(name, SQL(", ").join(map(_definition, missing))))
        cursor.execute(SQL("comment on table {} is {}").format(name, Literal(f"One row per {table.row}.")))
    for column in missing:
        if present:
            cursor.execute(SQL("alter table {} add column {}").format(name, _definition(column)))
        described = Identifier(schema, table.name, column.name)
        cursor.execute(SQL("comment on column {} is {}").format(described, Literal(column.comment)))


def _add_key(cursor: psycopg.Cursor[Any], schema: str, table: Table) -> None:
    """Logical replication needs a replica identity, and BI tools find the joins by the keys.

    A key column may be NULL, so the key is a unique constraint and the identity is the whole row.
    """
    name = Identifier(schema, table.name)
    unkeyed = (
        "select 1 from pg_class where oid = to_regclass(%s) and relreplident = 'd' and pg_has_role(relowner, 'usage')"
    )
    if not cursor.execute(unkeyed, [name.as_string(cursor)]).fetchone():
        return
    cursor.execute(SQL("alter table {} replica identity full").format(name))
    if FREE_TEXT.isdisjoint(table.key):
        key = SQL(", ").join(map(Identifier, ("site", *table.key)))
        with contextlib.suppress(psycopg.errors.UniqueViolation), cursor.connection.transaction():
            cursor.execute(SQL("alter table {} add unique ({})").format(name, key))


def _definition(column: Column) -> Composed:
    return SQL("{} {}").format(Identifier(column.name), SQL(POSTGRES_TYPES.get(column.type, column.type)))


def _copy_rows(cursor: psycopg.Cursor[Any], name: Identifier, table: Table, path: Path, site: str) -> None:
    """Under the site's name of today, which a run that was rolled back to may not have had."""
    with path.open("rb") as file:
        parquet = pq.ParquetFile(file)
        columns = [column.name for column in RUN_COLUMNS + table.columns if column.name in parquet.schema_arrow.names]
        statement = SQL("copy {} ({}) from stdin (format csv)").format(name, SQL(", ").join(map(Identifier, columns)))
        with cursor.copy(statement) as copy:
            for batch in parquet.iter_batches(BATCH_ROWS, columns=columns):
                copy.write(_as_csv(batch.set_column(0, "site", pa.repeat(site, len(batch)))))


def _as_csv(batch: pa.RecordBatch) -> bytes:
    """All text is quoted, so that empty text is not NULL. PostgreSQL cannot hold the character NUL."""
    columns = [
        pc.replace_substring(column, "\0", "\ufffd") if pa.types.is_string(column.type) else column
        for column in batch.columns
    ]
    buffer = io.BytesIO()
    pyarrow.csv.write_csv(
        pa.record_batch(columns, names=batch.schema.names), buffer, pyarrow.csv.WriteOptions(include_header=False)
    )
    return buffer.getvalue()


def _explain(error: psycopg.Error, settings: Postgres) -> WearoutError:
    cause = first_line(error)
    refused = any(sign in cause for sign in ("authentication failed", "does not exist", "no password", "pg_hba"))
    failed = f"The results were not copied to PostgreSQL ({cause}). The local results are published"
    if isinstance(error, psycopg.errors.LockNotAvailable):
        return TransientError(f"{failed}. Another session held a lock for {LOCK_TIMEOUT}; the next run catches up.")
    if isinstance(error, psycopg.errors.ObjectNotInPrerequisiteState):
        return WearoutError(f"{failed}. Have the table's owner run: alter table NAME replica identity full")
    if isinstance(error, psycopg.OperationalError) and not refused:
        return TransientError(f"{failed}, and the next run catches up. Check that the server is up.")
    return WearoutError(f"{failed}. Check {settings.url_env} and that user's rights; the next run then catches up.")
