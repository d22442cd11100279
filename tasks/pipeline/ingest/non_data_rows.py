"""The lines of a printed list that are no records: page headings, rules, totals and footers."""

import re
from collections import defaultdict

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.kinds import NUMBER, TIME
from wearout.tasks.foundations.text import row_list
from wearout.tasks.pipeline.ingest.dates import is_date
from wearout.tasks.pipeline.ingest.grid import Layout
from wearout.tasks.pipeline.ingest.headings import heading_keys
from wearout.tasks.pipeline.ingest.numerals import currency, read_duration, read_numeral
from wearout.tasks.pipeline.ingest.words import is_blank, key

_TOTAL_WORD = r"(?:grand |sub-? ?|report |page )?totals?|sum|(?:gesamt|zwischen|end)?summe|gesamt(?:ergebnis)?"
TOTAL = rf"(?i)\*+|(?:{_TOTAL_WORD})(?: ?:.*| ?\(.*| costs?)?|overall result"
"""The label of a row of totals."""
# These could be names too, so they count only where a record must have a date.
_SUBTOTAL = re.compile(rf"(?i)(?:{_TOTAL_WORD}) .*|.* (?:total|ergebnis)|average")
_FOOTER = re.compile(
    r"(?i)#(?!\S*[!?]$|n/a$|#*$).*|```\w*|(?:page|seite) \d+.*"
    r"|\W*[\d.,]+ (?:rows?|records?|items?|entries|work orders|sätze|zeilen)\b.*"
    r"|\W*(?:end of (?:report|list|file)|(?:report )?(?:printed|exported|generated|run date)|gedruckt|erstellt am"
    r"|number of records|total (?:records|rows)|record count|applied filters|confidential)\b.*",
    re.DOTALL,
)
_RULE = re.compile(r"[-=_+:|\s\x00\x1a]*")


class NonDataRows:
    """Tells such lines from records, and remembers those it found."""

    def __init__(self, name: str, layout: Layout) -> None:
        self.name = name
        self.found: dict[str, list[int]] = defaultdict(list)
        self.dates, self.numbers = layout.columns_of(TIME), set(layout.columns_of(NUMBER))
        self.is_orders = layout.mapping.kind == "work_orders"
        self.is_dated = layout.mapping.kind in ("work_orders", "inspections", "meters")
        anchors = (
            self.dates if self.is_dated else layout.columns_of(NUMBER) if layout.mapping.kind == "lifetimes" else []
        )
        self.anchor = anchors[0] if anchors else None
        """A column that starts with a digit in nearly every record."""
        self.headings = [heading.keys[0] for heading in layout.headings if heading.keys]
        self.titles = {_pattern(row.cells) for row in layout.titles if re.search(r"[^\W\d]", "".join(row.cells))}
        self.width = layout.width
        self.is_bare = layout.is_bare

    def takes(self, number: int, cells: list[str]) -> bool:
        """Whether a row is no record."""
        if self.is_dated and self.anchor is not None and len(cells) == self.width:
            start = cells[self.anchor].lstrip()[:1]
            if "0" <= start <= "9" and cells[0][:1] != "*" and self.anchor > 0:
                return False
        what = self._classify(number, cells)
        if what and what != "blank":
            self.found[what].append(number)
        return what is not None

    def notes(self) -> list[str]:
        """What was left out, and where."""
        return [f"Left out {what}: {row_list(numbers)}." for what, numbers in self.found.items()]

    def _classify(self, number: int, cells: list[str]) -> str | None:
        filled = {index: text for index, cell in enumerate(cells) if (text := cell.strip())}
        texts = list(filled.values())
        if all(map(_RULE.fullmatch, texts)):
            return "blank"
        if len(texts) == len(self.headings) and key(texts[0][:200]) in self.headings and not self.is_bare:
            keys = [(*heading_keys(text)[0], "")[0] for text in texts]
            if keys == self.headings:
                return "repeated headings"
            if sorted(keys) == sorted(self.headings):
                raise WearoutError(
                    f"{self.name}, row {number}: the headings come again in another order. "
                    "Save each table in a file or sheet of its own."
                )
        if self.titles and _pattern(cells) in self.titles:
            return "page titles"
        if self._is_total(filled):
            return "totals"
        alone = len(texts) == 1 or (len(cells) != self.width and len(texts) <= 3)
        return "page footers and comments" if alone and _FOOTER.fullmatch(texts[0]) else None

    def _is_total(self, filled: dict[int, str]) -> bool:
        labels = {index: text for index, text in filled.items() if not _is_amount(text)}
        if not labels:
            return self.is_orders and filled.keys() <= self.numbers
        index, label = next(iter(labels.items()))
        if len(label) > 200 or not (re.fullmatch(TOTAL, label) or (self.is_dated and _SUBTOTAL.fullmatch(label))):
            return False
        if set(label) == {"*"} and index == next(iter(filled)):
            # SAP's subtotals repeat the value that they are grouped by.
            return len(labels) <= 2
        return len(labels) == 1 and not any(is_date(filled.get(at, "")) for at in self.dates if self.is_dated)


def _is_amount(text: str) -> bool:
    return bool(is_blank(text) or read_numeral(text) or currency(text)) or read_duration(text[:60]) is not None


def _pattern(cells: list[str]) -> tuple[str, ...]:
    """A title, whatever its page number and date."""
    return tuple(re.sub(r" *\d+", "9", text[:1000]) for cell in cells if (text := cell.strip()))
