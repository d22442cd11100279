"""Settings for a site's own Great Expectations checks."""

from typing import Any

from pydantic import Field

from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.foundations.settings.section import Section


class SiteExpectation(Section):
    """`[[expectations]]`: a Great Expectations check of the site's own, on Wearout's column names."""

    kind: Kind
    """The kind of input that it checks."""
    type: str
    """Its name in Great Expectations, such as `expect_column_values_to_be_between`."""
    kwargs: dict[str, Any] = Field(default_factory=dict)
    """Its arguments, such as `{ column = "cost", max_value = 500000 }`."""
    name: str | None = None
    """The `rule` that `quarantine` shows. The type and the column when not set."""
    message: str | None = None
    """What to tell the reader of `quarantine`."""


class ExpectationTables(Section):
    """Top-level tables."""

    expectations: list[SiteExpectation] = Field(default_factory=list)
