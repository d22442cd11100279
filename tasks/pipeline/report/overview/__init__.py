"""The findings that come first: in the terminal, on the report's first screen and on the workbook's first sheet."""

from wearout.tasks.pipeline.report.overview.causes import causes
from wearout.tasks.pipeline.report.overview.facts import facts
from wearout.tasks.pipeline.report.overview.finding import Finding, as_text
from wearout.tasks.pipeline.report.overview.intervals import intervals
from wearout.tasks.pipeline.report.overview.outlook import getting_worse, likeliest
from wearout.tasks.pipeline.report.overview.records import changes, data, guesses, no_failures
from wearout.tasks.pipeline.report.overview.repairs import parts_at_risk, repairs
from wearout.tasks.pipeline.report.overview.systems import systems
from wearout.tasks.pipeline.report.results import Results

__all__ = ["Finding", "as_text", "changes", "data", "decisions", "guesses", "no_failures"]


def decisions(results: Results) -> list[Finding]:
    """Open faults, then the facts and the outlook for the machines, then what the life models advise."""
    later = (getting_worse, likeliest, parts_at_risk, intervals, causes, systems)
    return [finding for finding in (repairs(results), *facts(results), *(card(results) for card in later)) if finding]
