"""What a listing is, and the columns that several share."""

import re
from dataclasses import dataclass
from typing import Literal

from wearout.sql import query
from wearout.tasks.foundations.tables import TABLES

FieldKind = Literal[
    "text",
    "reason",
    "word",
    "count",
    "row",
    "number",
    "reading",
    "age",
    "money",
    "total",
    "total_money",
    "share",
    "percent",
    "uptime",
    "date",
    "month",
    "flag",
]


@dataclass(frozen=True)
class Field:
    """A column as people see it. `{horizon}` in a label stands for the site's. An `age` takes the row's `age_unit`.

    A `total` is a recorded sum, shown to the unit. A `percent` is an estimated chance, and a `share` a recorded one.
    """

    name: str
    label: str
    kind: FieldKind = "text"
    links: bool = False
    meaning: str = ""
    """Its definition, where the listing's source has no column of its name."""

    def heading(self, currency: str, horizon: str) -> str:
        label = self.label.format(horizon=horizon)
        return f"{label} ({currency})" if self.kind.endswith("money") and currency else label


@dataclass(frozen=True)
class Listing:
    """Rows in the order of their importance, so that a cap drops the least. `source` is the table that has them all."""

    title: str
    source: str
    sql: str
    fields: tuple[Field, ...]
    max_rows: int
    empty: str = "None."

    def meaning_of(self, field: Field) -> str:
        comments = {column.name: column.comment for column in TABLES[self.source].columns}
        return (field.meaning or comments.get(field.name, "")).replace("`", "")

    @property
    def unsorted_sql(self) -> str:
        """The query less its closing `order by` line, for counting: DuckDB would sort the rows even for that."""
        return re.sub(r"\norder by [^()]*$", "", self.sql)

    def where(self, condition: str) -> str:
        """The query of some of its rows. They are picked before the sort, which a `limit` then cuts short."""
        return f"from ({self.unsorted_sql}) where {condition}{self.sql.removeprefix(self.unsorted_sql)}"


DOUBTED = query("report/doubted")

ASSET = Field("asset_id", "Asset")
CLASS = Field("asset_class", "Class")
COMPONENT = Field("component", "Component")
LINKED_COMPONENT = Field("component", "Component", links=True)
POSITION = Field("position", "Position")
PARAMETER = Field("parameter", "Parameter", "word")
AGE_KNOWN = Field("age_known", "Age is exact", "flag")
WHY = Field("reason", "Why", "reason")
FAILS_SOON = Field("failure_probability", "Fails within {horizon}", "percent")
EXPECTED_LOSS = Field("expected_loss", "Expected loss", "money")
LIFE_LEFT = Field("remaining_life_days", "Life left (days)", "number")
