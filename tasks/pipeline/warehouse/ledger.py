"""The ledger of orders: what the files held, and what loading dropped. `reconciliation` holds the results to it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.kinds import Kind

AMOUNTS = """
    count(*) as orders, coalesce(sum(try_cast(cost as DECIMAL(28, 4))), 0) as cost,
    coalesce(sum(try_cast(downtime_hours as DECIMAL(28, 13))) filter (downtime_hours > 0), 0) as downtime_hours"""
"""SQL that adds up order rows. Decimals come out the same in any order."""


class Amounts(NamedTuple):
    orders: int
    cost: Decimal
    downtime_hours: Decimal


def add_up(db: Connection, rows: str) -> Amounts:
    """The totals of the order rows that follow `from` in a query."""
    return Amounts(*db.execute(f"select {AMOUNTS} from {rows}").fetchall()[0])


def enter(db: Connection, outcome: str, amounts: Amounts) -> None:
    if any(amounts):
        db.execute("insert into warehouse.order_ledger values (?, ?, ?, ?)", [outcome, *map(str, amounts)])


def remove(db: Connection, kind: Kind, outcome: str, condition: str, values: Sequence[object] = ()) -> int:
    """Delete stored records and count them. Orders go into the ledger, under `outcome`."""
    statement = f"delete from warehouse.{kind} where {condition}"
    if kind != "work_orders":
        return db.execute(statement, values).fetchall()[0][0]
    db.register("removed", db.sql(f"{statement} returning cost, downtime_hours", params=values).to_arrow_table())
    amounts = add_up(db, "removed")
    db.unregister("removed")
    enter(db, outcome, amounts)
    return amounts.orders
