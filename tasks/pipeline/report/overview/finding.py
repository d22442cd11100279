"""One card of the report's first screen."""

from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import quote

from wearout.tasks.pipeline.report.wording import aligned, printable

Tone = Literal["bad", "warn", "good", "plain"]

MAIN_ITEMS = 5
MINOR_ITEMS = 3


@dataclass(frozen=True)
class Item:
    name: str
    figure: str = ""
    detail: str = ""
    address: str = ""
    tone: Tone = "plain"
    bar: float = 0.0
    """The length of a bar beneath it, from 0 to 1."""


@dataclass(frozen=True)
class Finding:
    title: str
    headline: str
    items: list[Item] = field(default_factory=list)
    note: str = ""
    tone: Tone = "plain"
    size: Literal["whole", "half", "small"] = "small"
    """How much of the screen's width it takes."""
    picture: str = ""
    """Markup for the page alone."""


def address(listing: str, *key: str | None) -> str:
    """Where the report shows a row's details."""
    return "#" + "/".join([listing, *(quote(part or "", safe="") for part in key)])


def as_text(findings: list[Finding]) -> list[str]:
    """The cards as lines for a terminal."""
    lines = []
    for finding in findings:
        lines += ["", printable(f"{finding.title}: {finding.headline[0].lower()}{finding.headline[1:]}")]
        lines += aligned([("", item.name, item.figure, item.detail) for item in finding.items])
        lines += [f"  {printable(finding.note)}"] if finding.note else []
    return lines[1:]
