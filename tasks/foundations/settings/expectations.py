"""Settings for a site's own Great Expectations checks."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.foundations.settings.section import Section


class SiteExpectation(Section):
    """`[[expectations]]`: a Great Expectations check of the site's own, or a whole suite of them."""

    kind: Kind
    """The kind of input that it checks."""
    type: str = ""
    """Its name in Great Expectations, such as `expect_column_values_to_be_between`."""
    kwargs: dict[str, Any] = Field(default_factory=dict)
    """Its arguments, such as `{ column = "cost", max_value = 500000 }`."""
    name: str | None = None
    """The `rule` that `quarantine` shows. The type and the column when not set."""
    message: str | None = None
    """What to tell the reader of `quarantine`."""
    suite: str | None = None
    """In place of `type`: a suite's JSON file, relative to the site or absolute."""
    severity: Literal["critical", "warning", "info"] | None = None
    """`critical` sets rows aside or stops the run, `warning` only warns, and `info` only notes.
    When not set, that in `kwargs` or in the suite, and else `critical`."""
    columns: Literal["wearout", "export"] | None = None
    """Whose column names and codes it uses. When not set, Wearout's, unless a suite names any other column."""
    files: str = "*"
    """Which files of that kind it checks, as a pattern on their names in the inbox."""

    @model_validator(mode="after")
    def _type_or_suite(self) -> Self:
        if bool(self.type) == bool(self.suite) or (self.suite and self.kwargs):
            raise ValueError("give either type with its kwargs, or suite")
        return self

    @property
    def level(self) -> str:
        """The severity in force."""
        return self.severity or str(self.kwargs.get("severity", "critical")).lower()

    @property
    def rule(self) -> str:
        return self.name or ":".join([self.type, *self.columns_named])

    @property
    def columns_named(self) -> list[str]:
        """Those whose values it judges."""
        return self._names("column", "column_A", "column_B") + (
            [] if self.type.startswith("expect_table_") else self._names("column_list")
        )

    @property
    def columns_listed(self) -> list[str]:
        """Those that it expects the table to have."""
        return self._names("column_list", "column_set")

    def _names(self, *keys: str) -> list[str]:
        given = [self.kwargs[key] for key in keys if key in self.kwargs]
        return [str(name) for each in given for name in (each if isinstance(each, list) else [each])]


class ExpectationTables(Section):
    """Top-level tables."""

    expectations: list[SiteExpectation] = Field(default_factory=list)
