"""Settings for the work list."""

from pydantic import Field

from wearout.tasks.foundations.settings.imports import Imports
from wearout.tasks.foundations.settings.section import Section


class WorkList(Section):
    """`[work_list]`."""

    require_approval: bool = False
    """Only approved intervals make work."""
    backlog_weeks: int = Field(default=4, ge=1, le=104)
    """Overdue jobs are spread over this many weeks, the riskiest first."""
    inspections: bool = False
    """List the inspections that are due too."""
    spare_tests: bool = False
    """List the tests of idle spares that are due too."""
    hold_above_share: float | None = Field(default=None, gt=0, allow_inf_nan=False)
    """A night that would withdraw or issue more than this share of the work keeps the earlier import files, alerts,
    and waits for a person. No night is held when not set."""
    hold_least_jobs: int = Field(default=10, ge=1)
    """Fewer jobs than this, issued or withdrawn, never hold a night."""


class PlanningTables(Section):
    """Top-level tables."""

    work_list: WorkList = Field(default_factory=WorkList)
    """What goes on the work list."""
    imports: Imports = Field(default_factory=Imports)
    """The layout of the files that a CMMS imports."""
