"""Copying a run to PostgreSQL in one transaction.

Tables are never dropped, truncated or retyped. A site's rows are deleted and written again, so views, grants and
indexes stay, and a reader neither waits nor sees half a run.
"""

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
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES, Column, Table
from wearout.tasks.pipeline.publish.manifest import read_manifest
from wearout.tasks.pipeline.service.credentials import from_environment
from wearout.tasks.pipeline.service.failures import TransientError, first_line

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


def copy_to_postgres(run: Path, settings: Postgres) -> None:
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
        with psycopg.connect(**arguments) as connection, connection.cursor() as cursor:
            _replace_rows(cursor, run, settings.schema_name)
    except psycopg.Error as error:
        raise _explain(error, settings) from None


def _replace_rows(cursor: psycopg.Cursor[Any], run: Path, schema: str) -> None:
    # Sites that share a schema take turns, so that two never create the same table.
    cursor.execute("select pg_advisory_xact_lock(hashtext(%s))", [f"wearout {schema}"])
    cursor.execute("select set_config('lock_timeout', %s, true)", [LOCK_TIMEOUT])
    if not cursor.execute("select 1 from pg_namespace where nspname = %s", [schema]).fetchone():
        cursor.execute(SQL("create schema {}").format(Identifier(schema)))
    for table in TABLES.values():
        _add_what_is_missing(cursor, schema, table)
    manifest = read_manifest(run)
    for table in TABLES.values():
        name = Identifier(schema, table.name)
        cursor.execute(SQL("delete from {} where site = {}").format(name, Literal(manifest["site"])))
        # A run of an older version, made current by a rollback, may lack a table.
        if table.name in manifest["row_counts"]:
            _copy_rows(cursor, name, table, run / f"{table.name}.parquet")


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


def _definition(column: Column) -> Composed:
    return SQL("{} {}").format(Identifier(column.name), SQL(POSTGRES_TYPES.get(column.type, column.type)))


def _copy_rows(cursor: psycopg.Cursor[Any], name: Identifier, table: Table, path: Path) -> None:
    with path.open("rb") as file:
        parquet = pq.ParquetFile(file)
        columns = [column.name for column in RUN_COLUMNS + table.columns if column.name in parquet.schema_arrow.names]
        statement = SQL("copy {} ({}) from stdin (format csv)").format(name, SQL(", ").join(map(Identifier, columns)))
        with cursor.copy(statement) as copy:
            for batch in parquet.iter_batches(BATCH_ROWS, columns=columns):
                copy.write(_as_csv(batch))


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
    if isinstance(error, psycopg.OperationalError) and not refused:
        return TransientError(f"{failed}, and the next run catches up. Check that the server is up.")
    return WearoutError(f"{failed}. Check {settings.url_env} and that user's rights; the next run then catches up.")
