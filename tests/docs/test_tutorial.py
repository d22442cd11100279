"""A reader who follows the tutorial sees what it shows, and ends where it says."""

import runpy
from pathlib import Path

import duckdb
import pytest

DOCS = Path(__file__).resolve().parents[2] / "docs"

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    """The page with today's output, and the results after its last step."""
    folder = tmp_path_factory.mktemp("tutorial")
    page = runpy.run_path(str(DOCS / "follow_tutorial.py"))["follow"](folder)
    return page, folder / "plant" / "published" / "current"


def rows(current, query):
    with duckdb.connect(current / "results.duckdb", read_only=True) as db:
        return db.execute(query).fetchall()


def test_the_output_shown_is_what_the_commands_print(followed):
    page, _ = followed
    assert (DOCS / "tutorial.md").read_text(encoding="utf-8") == page, "run `python docs/follow_tutorial.py`"


def test_only_the_part_that_was_made_to_wear_out_is_replaced(followed):
    # The export was drawn with Weibull shapes of 3.2 for seals, 1.0 for bearings and 1.1 for belts.
    _, current = followed
    [(component, approval, hours)] = rows(
        current, "select component, approval, approved_interval from pm_intervals where action = 'replace'"
    )
    assert (component, approval) == ("seal", "approved")
    assert hours == pytest.approx(8760 * 9 / 12, rel=0.002)


def test_the_imported_job_has_its_order_and_is_not_raised_again(followed):
    _, current = followed
    [(key, order)] = rows(current, "select work_key, work_order_id from work_list where asset_id = 'P-111'")
    assert order == "41222"
    assert key in (DOCS.parent / "examples" / "tutorial" / "new-orders.csv").read_text(encoding="utf-8")
    to_import = (current / "import_maximo_work.csv").read_text(encoding="utf-8")
    assert "P-111" not in to_import
    assert "P-101" in to_import
