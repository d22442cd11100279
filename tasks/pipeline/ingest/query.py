"""The query that turns a table of text cells into typed rows, built up column by column."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from wearout.tasks.foundations.database import Connection, literal
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.staging import load_rows


@dataclass(frozen=True)
class Value:
    """SQL for a value, and for the message where its cell cannot be read."""

    sql: str
    problem: str | None = None


def first_of(values: list[Value]) -> Value:
    """The first value that is not blank. A cell that cannot be read is not passed over."""
    if len(values) == 1:
        return values[0]
    cases = "".join(
        (f" when {value.problem} is not null then {value.problem}" if value.problem else "")
        + f" when {value.sql} is not null then null"
        for value in values
    )
    problem = f"case{cases} end" if any(value.problem for value in values) else None
    return Value(f"coalesce({', '.join(value.sql for value in values)})", problem)


def any_problem(values: Iterable[Value]) -> str | None:
    """SQL for the first message of several values."""
    problems = [value.problem for value in values if value.problem]
    return f"coalesce({', '.join(problems)})" if problems else None


@dataclass
class Query:
    """Plain values are cast by DuckDB. Each other spelling is read once, in Python, and joined back."""

    db: Connection
    name: str
    options: Options
    cells: str
    notes: list[str] = field(default_factory=list)
    joins: list[str] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)

    def spellings(self, text: str, where: str = "true") -> list[tuple[str, int, int]]:
        """Each distinct value of an expression, with how often it comes and its first row."""
        return self.db.execute(
            f"""select text, count(*), min(source_row) as first_row
            from (select {text} as text, source_row from ({self.cells}) where {where})
            where text is not null group by text order by first_row, text"""
        ).fetchall()

    def add_cell(self, index: int, text: str) -> None:
        """Give each row a further cell, worked out from its others."""
        self.cells = f"select *, {text} as c{index} from ({self.cells})"

    def exists(self, where: str) -> bool:
        return bool(self.db.execute(f"select 1 from ({self.cells}) where {where} limit 1").fetchall())

    def join(self, text: str, columns: dict[str, str], rows: Iterable[Sequence[object]]) -> str:
        """Join a table of readings on the text in its first column, and return its name."""
        table = load_rows(self.db, {"text": "VARCHAR", **columns}, rows)
        self.tables.append(table)
        self.joins.append(f"left join {table} on {table}.text = {text}")
        return table

    def translate(self, text: str, readings: dict[str, str | None]) -> str:
        """SQL for a text with some of its spellings replaced."""
        changed = {old: new for old, new in readings.items() if old != new}
        if not changed:
            return text
        if len(changed) > 20:
            table = self.join(text, {"reading": "VARCHAR"}, changed.items())
            return f"case when {table}.text is null then {text} else {table}.reading end"
        cases = " ".join(f"when {literal(old)} then {literal(new) if new else 'null'}" for old, new in changed.items())
        return f"case {text} {cases} else {text} end"

    def drop_tables(self) -> None:
        for table in self.tables:
            self.db.execute(f"drop table if exists {table}")
