"""What people read of a run: the report, the planners' workbook and the summary."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

__all__ = ["write_report"]


def write_report(folder: Path) -> list[str]:
    """Write report.html and the workbooks from the results and manifest in a run's folder. Returns the summary."""
    # Imported here, so that the commands that only read results start without them.
    from wearout.tasks.pipeline.report import overview
    from wearout.tasks.pipeline.report.fixes import fixes
    from wearout.tasks.pipeline.report.html import write_html
    from wearout.tasks.pipeline.report.results import open_results
    from wearout.tasks.pipeline.report.review_workbook import write_review
    from wearout.tasks.pipeline.report.workbook import write_workbook

    with open_results(folder) as results:
        results.fill_in()
        to_fix = fixes(results)
        guesses, decisions = overview.guesses(results), overview.decisions(results)
        findings = [
            *overview.no_failures(results),
            *guesses,
            *decisions,
            *([overview.changes(results)] if results.manifest.get("previous_run_id") else []),
            overview.data(results, to_fix),
        ]
        # The page is mostly DuckDB's work and the workbook mostly Python's, so the two overlap well.
        with results.second_reader() as reader, ThreadPoolExecutor(1) as pool:
            workbook = pool.submit(write_workbook, reader, findings, folder / "planner.xlsx")
            write_html(results, findings, to_fix, folder / "report.html")
            write_review(results, folder / "review.xlsx")
            workbook.result()
    return overview.as_text([*decisions, *guesses])
