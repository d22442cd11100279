"""Opening DuckDB the same way everywhere, and quoting text for it."""

from pathlib import Path

import duckdb

Connection = duckdb.DuckDBPyConnection
SESSION = "set TimeZone = 'UTC'; set enable_progress_bar = false"
"""What a cursor does not inherit from its connection."""


def connect(path: Path | None = None, *, read_only: bool = False) -> Connection:
    """A database (in memory without a path) that never downloads an extension and reads times as UTC."""
    db = duckdb.connect(
        ":memory:" if path is None else str(path),
        read_only=read_only,
        config={"autoinstall_known_extensions": False, "autoload_known_extensions": False},
    )
    db.execute(SESSION)
    return db


def limit_memory(db: Connection, megabytes: float) -> None:
    """Beyond this, DuckDB spills to its temporary folder."""
    db.execute(f"set memory_limit = '{megabytes:.0f}MB'")


def literal(text: str | Path) -> str:
    """Text as an SQL string, for the places that take no parameter."""
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    """Text as an SQL name."""
    return '"' + name.replace('"', '""') + '"'


def local_time(moment: str, zone: str) -> str:
    """SQL for a timestamp in UTC as the clocks of a zone show it."""
    return f"timezone({literal(zone)}, timezone('UTC', {moment}))"
