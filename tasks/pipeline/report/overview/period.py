"""The stretch of the records that the first screen's facts are of."""

from dataclasses import dataclass
from datetime import timedelta

from wearout.tasks.pipeline.report.listings.machines import PERIOD
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import day


@dataclass(frozen=True)
class Period:
    site: Row
    """The site's row of `group_kpis`."""

    @property
    def name(self) -> str:
        return self.site["period"]

    @property
    def span(self) -> str:
        return f"{day(self.site['period_start'])} to {day(self.site['period_end'] - timedelta(microseconds=1))}"

    @property
    def is_elapsed(self) -> bool:
        return self.site["downtime_source"] == "elapsed"


def opening_period(results: Results) -> Period | None:
    """None where the site has no work orders."""
    rows = results.rows(PERIOD) if results.has("group_kpis") else []
    return Period(rows[0]) if rows and rows[0]["period_start"] and (rows[0]["jobs"] or rows[0]["cost"]) else None
