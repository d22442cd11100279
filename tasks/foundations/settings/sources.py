"""Settings for reading files."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wearout.tasks.foundations.kinds import KINDS, Kind, WorkType
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.foundations.settings.section import Section


def _known_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError('it is not a known encoding. Use a name such as "cp1252", "cp1251" or "shift_jis"') from None
    return name


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError('it is not a known time zone. Use a name such as "Europe/Berlin" or "UTC"') from None
    return name


def _as_text(value: object) -> object:
    return value if isinstance(value, dict | list) else str(value)


def _check_columns(names: Iterable[str], kind: Kind | None) -> None:
    known = list(dict.fromkeys(column for key in KINDS if kind in (None, key) for column in KINDS[key].columns))
    for name in names:
        if name not in known:
            nearest = nearest_names(name.lower(), known)
            advice = f"Did you mean {nearest[0]}?" if nearest else f"The columns are {', '.join(known)}"
            raise ValueError(f'"{name}" is not a column of {kind or "any kind of input"}. {advice}')


Encoding = Annotated[str, AfterValidator(_known_encoding)]
ZoneName = Annotated[str, AfterValidator(_known_zone)]


class Source(Section):
    """`[[sources]]`: how to read files that their headings do not explain. Where several match, the first wins."""

    files: str
    """A pattern for names in the inbox, such as `breakdowns*.csv`."""
    sheet: str | list[str] | None = None
    """A pattern, or several, for the sheets of a workbook or the members of an archive that the entry applies to."""
    skip: bool = False
    """Do not read these files or sheets."""
    kind: Kind | None = None
    """What the files hold."""
    complete: bool = False
    """Each file is the whole list, so a record that a later one lacks is gone."""
    columns: dict[str, str | list[str]] = Field(default_factory=dict)
    """For each of Wearout's columns, its heading in the files. `"A + B"` combines several, as in
    `"Year + Month + Day"`. A list takes the first that is not blank, and `""` reads none."""
    constants: dict[str, Annotated[str, BeforeValidator(_as_text)]] = Field(default_factory=dict)
    """Values for columns that the files lack. `"{sheet}"` stands for the name of each sheet."""
    work_types: dict[str, WorkType] = Field(default_factory=dict)
    """What each type code means."""
    downtime_unit: Literal["seconds", "minutes", "hours", "days"] | None = None
    """The unit of downtime written as a bare number. When not set, the one that its heading states, or else hours."""
    classes: dict[str, str] = Field(default_factory=dict)
    """Classes for the assets that have none, by a pattern of the ID: `"P-*" = "pump"`. The first that fits counts."""
    classes_from: str | None = None
    """The heading of a column, such as the asset's name, that `classes` looks at instead of the ID."""
    parameters: list[str] | None = None
    """In an inspection sheet with one column for each parameter, the headings of those columns."""
    findings: dict[str, Literal["ok", "caution", "critical", "fault"]] = Field(default_factory=dict)
    """What the site's own verdicts on readings mean. `caution` and `critical` are faults, with the values 1 and 2."""
    heading_row: int | None = Field(None, ge=1, le=200)
    """The row that holds the headings, where it is not found."""
    separator: str | None = Field(None, pattern=r'^[^"\r\n]$')
    """The character between the cells of a text file, where it is not found."""
    encoding: Encoding | None = None
    """As under `[site]`, for these files."""
    day_first: bool | None = None
    """As under `[site]`, for these files."""
    year_first: bool | None = None
    """Whether 24-03-15 is in 2024. Needed only where a file's two-digit years seem to come first."""
    swapped_dates: bool | None = None
    """Whether a spreadsheet swapped day and month in the dates up to the 12th. Needed only where it seems to have."""
    decimal_mark: Literal[".", ","] | None = None
    """As under `[site]`, for these files."""
    timezone: ZoneName | None = None
    """The zone of these files' times, where it is not the site's."""

    @model_validator(mode="after")
    def _known_columns(self) -> Self:
        _check_columns([*self.columns, *self.constants], self.kind)
        return self


class ReadingSite(Section):
    """Keys of `[site]`."""

    day_first: bool | None = None
    """Whether 03/04/2025 is 3 April. Needed only where a file's dates fit both readings."""
    decimal_mark: Literal[".", ","] | None = None
    """With `","`, 1,234 is a little over one. Needed only where a file's numbers fit both readings."""
    encoding: Encoding | None = None
    """The code page of text files that are not Unicode, such as `cp1251`. Needed only where it cannot be told."""
    wait_for_answers: bool = False
    """Refuse to run while a line marked DECIDE is not answered. `wearout init` sets it."""


class ReadingTables(Section):
    """Top-level tables. A change to any of them makes the next run read every loaded file again."""

    sources: list[Source] = Field(default_factory=list)
    headings: dict[Kind, dict[str, list[str]]] = Field(default_factory=dict)
    """More headings to recognise, by kind and column: `[headings.work_orders]`, then `asset_id = ["Anlage"]`."""

    @model_validator(mode="after")
    def _known_heading_columns(self) -> Self:
        for kind, columns in self.headings.items():
            _check_columns(columns, kind)
        return self
