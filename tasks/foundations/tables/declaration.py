"""How a published table is declared. The database, the files and the manual all follow from it."""

from dataclasses import dataclass
from typing import Literal

SqlType = Literal["VARCHAR", "DOUBLE", "BIGINT", "BOOLEAN", "TIMESTAMP", "DATE"]


@dataclass(frozen=True)
class Column:
    """A published column. `values` lists all that it may hold besides NULL, where that is a short list."""

    name: str
    type: SqlType
    comment: str
    values: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """A published table. `row` completes "one row per ...", and `key` tells the rows apart and orders them."""

    name: str
    row: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    order: tuple[str, ...] = ()
    """Columns that order the rows before the key does. NULL comes last."""


# Publishing puts these in front of every table.
RUN_COLUMNS = (
    Column("site", "VARCHAR", "The site's name: `name` under `[site]`, or else that of its folder."),
    Column("run_id", "VARCHAR", "The run that published the row."),
    Column("as_of", "TIMESTAMP", "The moment that the results describe, in the site's time zone."),
)

ACTIONS = ("replace", "run_to_failure", "collect_data")
CLOCKS = ("calendar", "meter")

ASSET_ID = Column("asset_id", "VARCHAR", "The asset.")
ASSET_CLASS = Column("asset_class", "VARCHAR", "The class of asset; `unclassified` where none is known.")
COMPONENT = Column("component", "VARCHAR", "The component; `unspecified` where none is known.")
POSITION = Column("position", "VARCHAR", "Which of the asset's like components; NULL where it has one.")
AGE_UNIT = Column("age_unit", "VARCHAR", "Unit of the row's ages: hours, km, miles, cycles, or a lifetimes file's own.")
TASK = Column("task", "VARCHAR", "What to do.", ("replace", "repair", "inspect", "test"))
REASON = Column("reason", "VARCHAR", "What the row rests on, and why any figure is NULL.")
