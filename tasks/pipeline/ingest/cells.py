"""Putting a grid's cells into DuckDB as tidy text, one row for each record."""

from collections.abc import Iterator
from dataclasses import dataclass

from wearout.tasks.foundations.database import Connection, literal
from wearout.tasks.pipeline.ingest.grid import Grid, Layout, Loaded
from wearout.tasks.pipeline.ingest.non_data_rows import TOTAL, NonDataRows
from wearout.tasks.pipeline.ingest.refusals import MAX_UNPACKED_BYTES, check_row, too_large
from wearout.tasks.pipeline.ingest.staging import fresh_name, staged

_NO_FAULT = ("", "")


@dataclass(frozen=True)
class Cells:
    """`query` gives `source_row`, `fault_rule`, `fault_message`, `written` and `c0`, `c1`, ..., with NULL for blank."""

    table: str
    query: str
    notes: list[str]


def has_outer_spaces(cell: str) -> str:
    """SQL for whether a cell starts or ends with a space."""
    return f"prefix({cell}, ' ') or suffix({cell}, ' ')"


def tidy(cell: str, *, only_spaces: bool = False) -> str:
    """SQL for a cell without the spaces around it, control characters or separate accents; NULL if nothing is left."""
    trimmed = f"case when {cell} = '' or {has_outer_spaces(cell)} then nullif(trim({cell}), '') else {cell} end"
    if only_spaces:
        return trimmed
    text = rf"regexp_replace({cell}, '\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f\x7f-\x9f\x{{200b}}\x{{feff}}]', '', 'g')"
    text = rf"regexp_replace({text}, '[\x{{a0}}\x{{2007}}\x{{202f}}]', ' ', 'g')"
    text = rf"nullif(nfc_normalize(regexp_replace({text}, '^[\s\pZ]+|[\s\pZ]+$', '', 'g')), '')"
    return f"case when regexp_matches({cell}, '[^ -~]') then {text} else {trimmed} end"


def load_cells(db: Connection, grid: Grid, layout: Layout) -> Cells:
    """Load the rows below the headings, less those that are no records."""
    non_data = NonDataRows(grid.name, layout)
    if loaded := grid.load_directly(db, layout):
        left_out = _non_data_rows(db, loaded, layout, non_data) if grid.has_titles else []
        query = f"""select *, null::varchar as fault_rule, null::varchar as fault_message, null::varchar as written
            from ({loaded.query})"""
        if left_out:
            query += f" where source_row not in (select unnest('{left_out}'::bigint[]))"
        return Cells(loaded.table, query, non_data.notes())
    table = fresh_name("cells")
    names = [f"c{index}" for index in range(layout.width)]
    columns = {"source_row": "BIGINT"} | dict.fromkeys(["fault_rule", "fault_message", "written", *names], "VARCHAR")
    with staged(columns, _records(grid, layout, non_data)) as rows:
        tidied = ", ".join(f"{tidy(name)} as {name}" for name in ["written", *names])
        db.execute(f"create table {table} as select source_row, fault_rule, fault_message, {tidied} from {rows}")
    return Cells(table, f"from {table}", non_data.notes())


def record_sql(layout: Layout) -> str:
    """SQL for a row of cells as one line of CSV."""
    cells = [
        f"""case when regexp_matches(c{index}, '[",\\n]') then '"' || replace(c{index}, '"', '""') || '"'
            else coalesce(c{index}, '') end"""
        for index in range(layout.width)
    ]
    return f"coalesce(written, concat_ws(',', {', '.join(cells)}))"


def _records(grid: Grid, layout: Layout, non_data: NonDataRows) -> Iterator[tuple[object, ...]]:
    width, characters = layout.width, 0
    for number, cells, fault, written in grid.rows(layout):
        check_row(grid.name, number, cells)
        # A workbook can repeat one long text in any number of cells at no cost in size.
        if (characters := characters + sum(map(len, cells))) > MAX_UNPACKED_BYTES:
            raise too_large(grid.name, "bytes unpacked", MAX_UNPACKED_BYTES)
        if non_data.takes(number, cells):
            continue
        if fault:
            yield number, *fault, written, *[""] * width
        else:
            yield number, *_NO_FAULT, "", *cells[:width], *[""] * (width - len(cells))


def _non_data_rows(db: Connection, loaded: Loaded, layout: Layout, non_data: NonDataRows) -> list[int]:
    names = [f"c{index}" for index in range(layout.width)]
    first = f"coalesce({', '.join(names)}, '')"
    anchor = f"c{non_data.anchor}"
    if non_data.is_dated and non_data.anchor is not None:
        has_day = (
            f"{anchor} >= '0' and {anchor} < ':' or regexp_matches({anchor}, '^[\\pL.]+,? (?:\\pL+ )?\\d.*\\d\\d')"
        )
        suspect = f"not coalesce({has_day}, false) or prefix(c0, '*')"
        if non_data.anchor == 0:  # A page title may start with the day's date.
            suspect += f" or {names[min(1, layout.width - 1)]} is null"
    else:
        required = " or ".join(
            f"c{choices[0][0].index} is null" for choices in list(layout.mapping.columns.values())[:2]
        )
        labels = ", ".join(literal(heading.text.lower()) for heading in layout.headings)
        suspect = (
            f"{required or 'false'} or lower({first}) in ({labels}) or regexp_full_match({first}, {literal(TOTAL)})"
        )
    rows = db.execute(f"select source_row, {', '.join(names)} from ({loaded.query}) where {suspect} order by all")
    found: list[int] = []
    while batch := rows.fetchmany(10_000):
        found += [number for number, *cells in batch if non_data.takes(number, [cell or "" for cell in cells])]
    return found
