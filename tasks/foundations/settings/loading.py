"""Settings for what is let into the warehouse."""

from fnmatch import fnmatchcase

from pydantic import Field, field_validator

from wearout.tasks.foundations.settings.expectations import ExpectationTables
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
    started_statuses: list[str] = Field(default_factory=list)
    """More statuses of an open order that mean that work has begun, beside INPRG, PCNF, "in progress" and the like."""
    retired_statuses: list[str] = Field(default_factory=list)
    """More statuses in the register that mean out of service, beside DECOMMISSIONED, INACTIVE and the like."""

    def accepts(self, name: str) -> bool:
        return any(fnmatchcase(name.casefold(), pattern.casefold()) for pattern in self.accept)


class LoadingTables(ExpectationTables):
    """Top-level tables."""

    loading: Loading = Field(default_factory=Loading)
    renamed_assets: dict[str, str] = Field(default_factory=dict)
    """Each old asset number, and its new one. An asset that is given its own number is never taken as renumbered."""

    @field_validator("renamed_assets")
    @classmethod
    def _lead_to_a_number(cls, renamed: dict[str, str]) -> dict[str, str]:
        renamed = {old.strip(): new.strip() for old, new in renamed.items()}
        for old, new in renamed.items():
            if not (old and new):
                raise ValueError('a number is blank. Write each as "P-111" = "PU-111"')
            passed = {old}
            while renamed.get(new, new) != new:
                if new in passed:
                    raise ValueError(f'the new numbers of "{old}" go round in a circle. Keep only the latest change')
                passed.add(new)
                new = renamed[new]
        return renamed
