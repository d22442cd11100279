"""What the words in cells mean, for the scorer of columns."""

import re
from collections import Counter
from itertools import islice

from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.scorer.draft import Sense
from wearout.tasks.pipeline.meaning.proposals import kinds_of_text
from wearout.tasks.pipeline.meaning.reading import Reader
from wearout.tasks.pipeline.meaning.statuses import Statuses
from wearout.tasks.pipeline.meaning.type_codes import TypeCodes, is_negation, suggested_meanings

TEXTS_TRIED = 150


class SiteSense(Sense):
    """The built-in codes, statuses and vocabulary, and the site's own."""

    def __init__(self, settings: Settings) -> None:
        self.reader = Reader(settings.vocabulary)
        self._statuses, self._codes = Statuses(settings.statuses), TypeCodes(None, settings.work_types)
        self._told: dict[Heading, Counter[str]] = {}

    def status(self, value: str) -> str | None:
        return self._statuses.meaning(value) if any(map(str.isalpha, value)) else None

    def work(self, value: str) -> str | None:
        if known := self._codes.meaning(value):
            return "failure" if known.work_type == "failure" else "other"
        words = [word for word in re.findall(r"[^\W\d_]+", value) if not is_negation(word)]
        said = [
            word for word in words if suggested_meanings(word) or not suggested_by(word) & {"work", "filler", "asset"}
        ]
        if not words or not all(map(suggested_meanings, said)) or not suggested_meanings(value):
            return None
        return "failure" if "failure" in suggested_meanings(value) else "other"

    def tells(self, column: Heading) -> dict[str, float]:
        texts = Counter(dict(islice(column.counts.items(), 0, None, len(column.counts) // TEXTS_TRIED + 1)))
        if column not in self._told:
            self._told[column] = kinds_of_text(self.reader, texts)
        return {sort: count / texts.total() for sort, count in self._told[column].items()}
