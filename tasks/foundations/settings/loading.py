"""Settings for what is let into the warehouse."""

from typing import Any

from pydantic import Field

from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.foundations.settings.section import Section


class Loading(Section):
    """`[loading]`: the gates that stop a run before a bad export reaches the results."""

    max_set_aside_share: float = Field(default=0.25, ge=0, le=1)
    """The run stops when more than this share of a file's rows is set aside."""
    max_no_asset_share: float = Field(default=0.6, ge=0, le=1)
    """The same for rows that name no asset, which are counted apart because sound exports have many."""
    min_rows_to_stop: int = Field(default=10, ge=1)
    """Fewer rows than this, set aside or missing, never stop the run."""
    min_share_of_previous: float = Field(default=0.5, ge=0, le=1)
    """A file saved again with fewer than this share of its rows, and no newer record, is taken to be cut short."""
    accept: list[str] = Field(default_factory=list)
    """Patterns for names of files that may pass these gates."""
    allow_empty_inbox: bool = False
    """Run on the records already loaded when the inbox is empty."""
    settle_seconds: float = Field(default=1, ge=0, le=600)
    """A file must stay unchanged this long. One that does not is still being copied, and waits for the next run."""
    memory_mb: int = Field(default=2000, ge=200)
    """Memory for DuckDB. Beyond it, work spills to disk."""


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


class LoadingTables(Section):
    """Top-level tables."""

    loading: Loading = Field(default_factory=Loading)
    expectations: list[SiteExpectation] = Field(default_factory=list)
