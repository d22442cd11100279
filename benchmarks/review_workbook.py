"""The review workbook of a plant with 2,000 groups: its size, and the time to write it and to apply it, filled in."""

import random
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import openpyxl

from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.report.results import open_results
from wearout.tasks.pipeline.report.review_workbook import write_review
from wearout.tasks.pipeline.service.run import run_directly

CLASSES, ASSETS_PER_CLASS = 400, 2
COMPONENTS = ("bearing", "seal", "impeller", "coupling", "winding")
START, AS_OF = date(2018, 1, 1), date(2025, 1, 1)
SETTINGS = "[loading]\nsettle_seconds = 0\n[defaults]\nplanned_cost = 300\nfailure_cost = 3000\n"
ANSWERS = {"Intervals": {"decision": "approve"}, "Costs": {"failure_cost": 3100, "consequence": "economic"}}


def write_plant(root: Path) -> Site:
    draw, lines = random.Random(1), ["asset_id,asset_class,work_type,reported_at,component"]
    for asset in range(CLASSES * ASSETS_PER_CLASS):
        for component in COMPONENTS:
            day = START
            while (day := day + timedelta(days=3 + draw.weibullvariate(600, 2.5))) < AS_OF:
                lines.append(f"A{asset},class {asset // ASSETS_PER_CLASS},failure,{day},{component}")
    (root / "inbox").mkdir()
    (root / "inbox" / "orders.csv").write_text("\n".join(lines), encoding="utf-8")
    (root / "wearout.toml").write_text(SETTINGS, encoding="utf-8")
    return Site.open(root)


def answer_everything(workbook: Path, target: Path) -> None:
    book = openpyxl.load_workbook(workbook)
    for title, answers in ANSWERS.items():
        headings = [cell.value for cell in book[title][1]]
        for row in book[title].iter_rows(min_row=2):
            for heading, answer in answers.items():
                row[headings.index(heading)].value = answer
    book.save(target)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        site = write_plant(Path(folder))
        run_directly(site, AS_OF)
        answer_everything(site.published / "current" / "review.xlsx", site.inbox / "review.xlsx")
        started = time.process_time()
        run = run_directly(site, AS_OF)
        night = time.process_time() - started
        with open_results(site.published / "current") as results:
            started = time.process_time()
            write_review(results, workbook := Path(folder) / "again.xlsx")
            writing = time.process_time() - started
            answers = results.value("select count(*) from decision_log where outcome = 'in_force'")
        seconds = run.record.stage_seconds
        print(
            f"{CLASSES * len(COMPONENTS):,} groups: {workbook.stat().st_size / 1e6:.2f} MB, written in {writing:.1f} s "
            f"of CPU, {writing / night:.0%} of the night's. {answers:,} answers applied in "
            f"{seconds['engineer_costs'] + seconds['approval']:.1f} s."
        )


if __name__ == "__main__":
    main()
