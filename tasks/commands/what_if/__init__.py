"""`wearout what-if`: the plant as it is, beside a changed copy of it. Nothing is written.

A change to a system needs only the published run. An interval, a cost, a repair or a budget runs a part of the graph.
"""

from contextlib import closing
from pathlib import Path

from wearout.tasks.commands.what_if.request import Change, Trial, check_hours
from wearout.tasks.commands.what_if.system import compare
from wearout.tasks.pipeline.report.results import open_current
from wearout.tasks.pipeline.report.wording import printable

__all__ = ["Change", "Trial", "compare", "try_out"]


def try_out(root: Path, trial: Trial, system: str | None = None, hours: float | None = None) -> list[str]:
    """The lines to print."""
    # These import every stage, which `compare` should not wait for.
    from wearout.tasks.commands.what_if.changes import changed_analysis, find_changes, todays_analysis
    from wearout.tasks.commands.what_if.figures import compared

    check_hours(hours)
    with open_current(root) as results:
        changes = find_changes(results, trial, system)
        today = todays_analysis(root, results)
    changed, day = changed_analysis(today, changes), today.site.day(today.as_of)
    with closing(today.db), closing(changed.db):
        title = printable(f"As of {day}, if {' and '.join(changes.in_words(results.currency))}:")
        return [title, *compared(today, changed, changes, system, hours)]
