"""How much of a real plant's failure cost or downtime has a named part, after 100 answers in one review workbook.

python -m benchmarks.bulk_answers FOLDER, where FOLDER holds the exports that bulk_answers.toml names, at any depth.
"""

import shutil
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import openpyxl

from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.report.results import open_results
from wearout.tasks.pipeline.service.run import run_directly

MOST_ANSWERS = 100
NAMED = """select sum({0}), sum({0}) filter (component <> 'unspecified') / sum({0}) from events
    where work_type = 'failure'"""


def run_and_print(site: Site, measure: str, title: str) -> None:
    run_directly(site)
    with open_results(site.published / "current") as results:
        ((total, share),) = results.db.execute(NAMED.format(measure)).fetchall()
    print(f"  {title:34} {share:6.1%} of {total:,.0f} ({measure})")


def fill_in(blank: Path, target: Path, answers: dict[str, dict[str, list[str]]]) -> int:
    """Answer from the top of the sheet, and only what it lists. Returns the number of answers."""
    known = {
        term: (column, answer) for column in answers for answer in answers[column] for term in answers[column][answer]
    }
    book = openpyxl.load_workbook(blank)
    headings = [cell.value for cell in book["Words"][1]]
    rows = [row for row in book["Words"].iter_rows(min_row=2) if row[0].value in known][:MOST_ANSWERS]
    for row in rows:
        column, answer = known[row[0].value]
        row[headings.index(column)].value = answer
    book.save(target)
    return len(rows)


def measure_plant(export: Path, plant: dict[str, Any], root: Path) -> None:
    (root / "inbox").mkdir()
    shutil.copy(export, root / "inbox")
    (root / "wearout.toml").write_text(plant["settings"], encoding="utf-8")
    site = Site.open(root)
    run_and_print(site, plant["measure"], "no answers")
    blank = Path(shutil.copy(site.published / "current" / "review.xlsx", root))
    for columns, title in ((["component"], "parts"), (["component", "work_type"], "parts and types of work")):
        if plant[columns[-1]]:
            count = fill_in(blank, site.inbox / "review.xlsx", {column: plant[column] for column in columns})
            run_and_print(site, plant["measure"], f"{count} answers: {title}")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name, plant in tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")).items():
        export = next(Path(sys.argv[1]).rglob(plant["file"]), None)
        print(name if export else f"{name}: skipped. Get {plant['file']} from {plant['source']}.")
        if export:
            with tempfile.TemporaryDirectory() as folder:
                measure_plant(export, plant, Path(folder))


if __name__ == "__main__":
    main()
