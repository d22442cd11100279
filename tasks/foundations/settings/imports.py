"""Settings for the files that a CMMS imports."""

from typing import Literal

from pydantic import Field

from wearout.tasks.foundations.settings.section import Section

Task = Literal["replace", "repair", "inspect", "test"]
WorkField = Literal[
    "work_key",
    "asset_number",
    "location_number",
    "object_type",
    "site_id",
    "location",
    "component",
    "position",
    "short_text",
    "description",
    "long_text",
    "work_type",
    "urgency",
    "priority",
    "planned_on",
    "earliest_on",
    "latest_on",
    "stop_key",
    "cost",
]
IntervalField = Literal[
    "plan_id",
    "asset_number",
    "site_id",
    "component",
    "short_text",
    "days",
    "days_unit",
    "approved_interval",
    "age_unit",
    "location_number",
    "object_type",
    "approved_amount",
    "approved_unit",
    "approved_clock",
    "meter_interval",
    "meter_unit",
]


class ImportFiles(Section):
    """`[imports.maximo]` and `[imports.sap]`. Each key changes [the usual layout](import-files.md)."""

    work_fields: dict[WorkField, str] = Field(default_factory=dict)
    """The heading of each field in the file of work. An empty heading leaves the field out."""
    interval_fields: dict[IntervalField, str] = Field(default_factory=dict)
    """The same for the file of intervals."""
    work_constants: dict[str, str] = Field(default_factory=dict)
    """Further headings in the file of work, each with the value of every row."""
    interval_constants: dict[str, str] = Field(default_factory=dict)
    """The same for the file of intervals."""
    work_types: dict[Task, str] = Field(default_factory=dict)
    """The CMMS's type of order for each task."""
    work_first_line: str | None = None
    """A line above the headings in the file of work, as Maximo wants. An empty one is left out."""
    interval_first_line: str | None = None
    """The same for the file of intervals."""
    date_format: str | None = Field(default=None, pattern="%[dFe]")
    """How dates are written, such as `%d.%m.%Y`."""
    delimiter: Literal[",", ";", "\t", "|"] = ","
    """What stands between the fields."""


class Imports(Section):
    """`[imports]`."""

    maximo: ImportFiles = Field(default_factory=ImportFiles)
    """The files for Maximo."""
    sap: ImportFiles = Field(default_factory=ImportFiles)
    """The files for SAP."""
