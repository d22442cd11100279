import csv

import pytest

from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.settings.load import parse_settings
from wearout.tasks.pipeline.ingest import read_file
from wearout.tasks.pipeline.meaning import interpret


@pytest.fixture
def understand(tmp_path):
    """The rows as interpreted, in order, and the sheet's notes."""

    def run(orders, settings="", **options):
        rows = [{"asset_id": "P1", "reported_at": "2024-05-01", "work_type": "failure"} | order for order in orders]
        with (tmp_path / "orders.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
        parsed = parse_settings(settings)
        with connect() as db:
            (sheet,) = read_file(db, tmp_path / "orders.csv", "orders.csv", parsed).sheets
            sheet = interpret(db, sheet, parsed, **options)
            return db.sql(f"from {sheet.table} order by source_row").to_arrow_table().to_pylist(), sheet.notes

    return run
