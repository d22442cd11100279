"""Every published table, declared once."""

from wearout.tasks.foundations.tables import (
    budget,
    decisions,
    facts,
    faults,
    fits,
    history,
    records,
    review,
    schedule,
    spares,
    spend,
    systems,
    worsening,
    year_plan,
)
from wearout.tasks.foundations.tables.declaration import RUN_COLUMNS, Column, Table

TABLES: dict[str, Table] = {
    table.name: table
    for module in (
        records,
        fits,
        decisions,
        review,
        schedule,
        facts,
        worsening,
        faults,
        systems,
        history,
        spend,
        budget,
        spares,
        year_plan,
    )
    for table in module.TABLES
}

__all__ = ["RUN_COLUMNS", "TABLES", "Column", "Table"]
