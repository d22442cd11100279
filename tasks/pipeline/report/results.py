"""Reading one run's published tables, with no way to write them or to reach another file."""

import json
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import duckdb

from wearout.tasks.foundations.database import Connection, identifier, literal
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.figures import amount
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES
from wearout.tasks.pipeline.publish import current_run
from wearout.tasks.pipeline.publish.views import view_statements

Row = dict[str, Any]


@dataclass(frozen=True)
class Results:
    """A run's tables and manifest. Timestamps are in the site's time zone."""

    db: Connection
    manifest: dict[str, Any]
    _counts: dict[str, int] = field(default_factory=dict)

    def rows(self, sql: str, **parameters: Any) -> list[Row]:
        cursor = self.db.execute(sql, parameters or None)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]

    def value(self, sql: str, **parameters: Any) -> Any:
        return self.db.execute(sql, parameters or None).fetchall()[0][0]

    def notices(self, topic: str) -> list[str]:
        return [row["message"] for row in self.rows("from notices where topic = $topic order by message", topic=topic)]

    def fill_in(self) -> None:
        """Let a run of an earlier release be read like today's: tables that it lacks are empty, and columns NULL."""
        database = self.value("select current_database()")
        listed = "select table_name, column_name from duckdb_columns() where database_name = ? and not internal"
        found = set(self.db.execute(listed, [database]).fetchall())
        for name, table in TABLES.items():
            lacking = [column for column in (*RUN_COLUMNS, *table.columns) if (name, column.name) not in found]
            if not lacking:
                continue
            nulls = ", ".join(f"null::{column.type} as {identifier(column.name)}" for column in lacking)
            published = (name, "run_id") in found
            rows = f"*, {nulls} from {identifier(database)}.main.{name}" if published else f"{nulls} where false"
            self.db.execute(f"create or replace temp view {name} as select {rows}")

    @contextmanager
    def second_reader(self) -> Iterator["Results"]:
        """The same results, for another thread."""
        with self.db.cursor() as cursor:
            cursor.execute(f"use {identifier(self.value('select current_database()'))}")
            reader = replace(self, db=cursor)
            reader.fill_in()
            yield reader

    def has(self, table: str) -> bool:
        """Whether a published table has any rows."""
        return self.manifest["row_counts"].get(table, 0) > 0

    def home_of(self, table: str) -> str:
        """Where a reader finds all the rows of a table."""
        formats = self.manifest["settings"].get("publish", {}).get("formats", ["csv"])
        return f"{table}.csv" if "csv" in formats else f"the table {table}"

    def count(self, sql: str) -> int:
        """Kept, as the page and the workbook ask for the same."""
        if sql not in self._counts:
            self._counts[sql] = self.value(f"select count(*) from ({sql})")
        return self._counts[sql]

    def moment(self, key: str) -> datetime | None:
        """A time in the manifest, as the site's clocks showed it."""
        text = self.manifest.get(key)
        return datetime.fromisoformat(text).replace(tzinfo=None) if text else None

    @property
    def site_settings(self) -> dict[str, Any]:
        return self.manifest["settings"]["site"]

    @property
    def currency(self) -> str:
        return self.site_settings["currency"] or ""

    def reading_unit(self, asset_class: str, parameter: str) -> str | None:
        """The unit that the settings give a parameter, in this class or else in general."""
        settings = self.manifest["settings"]
        levels = (_named(settings["classes"], asset_class), settings)
        units = (_named(level.get("parameters", {}), parameter).get("unit") for level in levels)
        return next(filter(None, units), None)

    @property
    def horizon(self) -> str:
        return amount(self.site_settings["horizon_days"], "days", 5)

    @property
    def mission(self) -> str:
        return amount(self.site_settings["mission_hours"], "calendar hours", 5)


@contextmanager
def open_results(folder: Path) -> Iterator[Results]:
    """The results in a run's folder."""
    with duckdb.connect(config={"autoinstall_known_extensions": False, "autoload_known_extensions": False}) as db:
        try:
            manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
            _attach(db, folder)
        except (OSError, ValueError, duckdb.Error) as error:
            raise WearoutError(
                f"The results in {folder} cannot be read ({error}). Run the site again, or go back: wearout rollback"
            ) from error
        db.execute(f"set TimeZone = {literal(manifest['timezone'])}; set enable_progress_bar = false")
        db.execute("set temp_directory = ''; set enable_external_access = false; set lock_configuration = true")
        yield Results(db, manifest)


def open_current(root: Path) -> AbstractContextManager[Results]:
    """A site's current results. They can be read even while its settings file has a mistake."""
    if not root.is_dir():
        raise UsageError(f"{root} is not a site folder. Check the path.")
    folder = current_run(Site(root.resolve(), Settings.model_construct()))
    if folder is None:
        raise WearoutError(f"{root} has no published results yet. Run it first: wearout run {root}")
    return open_results(folder)


def _named(tables: dict[str, Row], name: str) -> Row:
    return next((table for key, table in tables.items() if name_key(key) == name_key(name)), {})


def _attach(db: Connection, folder: Path) -> None:
    try:
        db.execute(f"attach {literal(folder / 'results.duckdb')} as results (read_only); use results")
    except duckdb.IOException:
        # The run was published without it, or a tool has locked it. The Parquet files hold the same tables.
        files = sorted(folder.glob("*.parquet"))
        if not files:
            raise
        for file in files:
            db.execute(f"create table {identifier(file.stem)} as from read_parquet({literal(file)})")
        # A run of an earlier release lacks the views' tables.
        with suppress(duckdb.Error):
            db.execute(";".join(view_statements("memory")))
