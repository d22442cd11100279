"""How the orders under each type code behave: planned work comes round regularly, and failures stop machines."""

from dataclasses import dataclass

from wearout.sql import query
from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.pipeline.meaning.builtin import builtin


@dataclass(frozen=True)
class Behaviour:
    """Shares of a code's orders. None where the file cannot tell."""

    periodic: float | None = None
    """Of the gaps between an asset's orders, those about as long as the gap before."""
    downtime: float | None = None
    """Orders with downtime."""
    others_downtime: float | None = None
    """The same, for the file's other codes."""
    urgent: float | None = None
    """Orders of a high priority."""
    others_urgent: float | None = None


def behaviour_by_code(db: Connection, table: str) -> dict[str, Behaviour]:
    """For each raw type code ("" for blank)."""
    urgent = r"^(" + "|".join(builtin("codes")["priorities"]["urgent"]) + r")\b"
    rows = db.execute(query("meaning/behaviour").format(orders=identifier(table)), {"urgent": urgent}).fetchall()
    return {code: Behaviour(*shares) for code, *shares in rows}
