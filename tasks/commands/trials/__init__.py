"""`wearout what-if` for an interval, a cost or a repair: a part of the graph, run as it is and on a changed copy."""

from collections.abc import Iterator
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from wearout.tasks.commands.trials.changes import Changes, Trial, changed_analysis, find_changes
from wearout.tasks.commands.trials.figures import group_lines, repair_lines, system_lines
from wearout.tasks.commands.what_if import check_hours
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.stages import GRAPH
from wearout.tasks.pipeline.publish import current_run
from wearout.tasks.pipeline.report.results import Results, open_current
from wearout.tasks.pipeline.report.wording import printable

__all__ = ["Trial", "todays_analysis", "try_out"]


def try_out(root: Path, trial: Trial, system: str | None = None, hours: float | None = None) -> list[str]:
    """The lines to print."""
    check_hours(hours)
    with open_current(root) as results:
        changes = find_changes(results, trial, system)
        today = todays_analysis(root, results)
    changed, day = changed_analysis(today, changes), today.site.day(today.as_of)
    with closing(today.db), closing(changed.db):
        title = printable(f"As of {day}, if {' and '.join(changes.in_words(results.currency))}:")
        return [title, *_figures(today, changed, changes, system, hours)]


def todays_analysis(root: Path, results: Results) -> Analysis:
    """Of the loaded records and the settings as they are, on the current run's date. The caller closes it."""
    as_of = datetime.fromisoformat(results.manifest["as_of"]).astimezone(UTC).replace(tzinfo=None)
    site = Site.open(root)
    return Analysis(GRAPH, site, as_of, current_run(site))


def _figures(
    today: Analysis, changed: Analysis, changes: Changes, system: str | None, hours: float | None
) -> Iterator[str]:
    if changes.group:
        yield from ("", *group_lines(today, changed, changes))
    if changes.repairs:
        yield from ("", *repair_lines(today, changed, changes))
    if system:
        yield from ("", *system_lines(today, changed, system, hours))
    else:
        yield from ("", "Nothing published or stored was changed.")
