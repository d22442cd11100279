"""The findings that come first: in the terminal, on the report's first screen and on the workbook's first sheet."""

from wearout.tasks.pipeline.report.overview.causes import causes
from wearout.tasks.pipeline.report.overview.finding import Finding
from wearout.tasks.pipeline.report.overview.intervals import intervals
from wearout.tasks.pipeline.report.overview.records import changes, data, no_failures
from wearout.tasks.pipeline.report.overview.repairs import repairs
from wearout.tasks.pipeline.report.overview.spend import spend
from wearout.tasks.pipeline.report.overview.systems import systems
from wearout.tasks.pipeline.report.results import Results

__all__ = ["Finding", "changes", "data", "decisions", "no_failures"]


def decisions(results: Results) -> list[Finding]:
    """What to repair, which intervals to change, and where there are any: the spend, its causes, systems at risk."""
    return [finding for card in (repairs, intervals, spend, causes, systems) if (finding := card(results))]
