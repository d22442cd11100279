"""Settings for the work list."""

from pydantic import Field

from wearout.tasks.foundations.settings.section import Section


class WorkList(Section):
    """`[work_list]`."""

    require_approval: bool = False
    """Only approved intervals make work."""


class PlanningTables(Section):
    """Top-level tables."""

    work_list: WorkList = Field(default_factory=WorkList)
    """What goes on the work list."""
