"""Small invented exports, each of a kind that is easily misread."""

from pathlib import Path

import pytest

from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest import read_file
from wearout.tasks.pipeline.meaning import interpret

PLAIN = ("bearing", "belt", "seal")


def column(case, name):
    path = Path(__file__).parent / "cases" / f"{case}.csv"
    with connect() as db:
        (sheet,) = read_file(db, path, path.name, Settings()).sheets
        interpret(db, sheet, Settings(), propose=True)
        return [value for (value,) in db.sql(f"select {name} from {sheet.table} order by source_row").fetchall()]


@pytest.mark.parametrize(
    ("case", "name", "expected"),
    [
        ("corrective_code_CRM", "work_type", ["failure"] * 24 + ["ignore"] * 8),
        ("corrective_code_COR", "work_type", ["failure"] * 24),
        ("zero_percent_evidence", "work_type", ["failure"] * 241),
        ("sap_spanish_headings", "work_type || ' ' || status", ["failure done"] * 24),
        ("sap_spanish_statuses", "work_type || ' ' || status", ["failure done"] * 24),
        ("log_portuguese", "work_type || ' ' || component", ["failure belt", "failure bearing"] * 10),
        ("sap_archived", "status", ["done", "done", "open"]),
        ("overhaul_words", "work_type || ' ' || component", ["replacement gearbox"] * 4),
        ("parent_part_renewed", "component", ["fan", "gasket", "bolt"]),
        ("positions", "position", ["inboard", "outboard", "R7", "4"]),
        ("foreign_word_spell_corrected", "component", ["tube", None, None]),
        ("spanish_texts", "component", [None, "door", None, *["hose"] * 3, "rope", "rope", *["engine"] * 3, *PLAIN]),
        ("spanish_texts", "work_type", ["failure"] * 9 + ["ignore"] * 2 + ["failure"] * 3),
        ("corrective_overhaul", "work_type", ["failure", "overhaul", "failure"]),
        ("routine_under_failure_code", "work_type", ["failure", "ignore", "ignore", "ignore"]),
    ],
)
def test_case(case, name, expected):
    assert column(case, name) == expected
