"""Verdicts written in place of readings, such as "pass" or "critical"."""

from wearout.tasks.foundations.database import literal
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.query import Query
from wearout.tasks.pipeline.ingest.words import is_blank, key, standard_word

GRADES = {"ok": 0, "caution": 1, "fault": 1, "critical": 2}


def verdict_of(options: Options, text: str) -> str | None:
    """One of `GRADES`, by the site's own words or else the known ones. A question mark leaves it unknown."""
    own = (verdict for word, verdict in options.source.findings.items() if (key(word) or word) == (key(text) or text))
    return next(own, None if text.endswith("?") else standard_word("findings", text))


def verdicts(
    query: Query, cell: str, spellings: list[str] | None = None, *, keep_unknown: bool = False
) -> tuple[str, str | None]:
    """SQL for a cell's finding, and for its grade if the column grades its faults."""
    written = [text for text, _, _ in query.spellings(cell)] if spellings is None else spellings
    found = {text: verdict for text in written if (verdict := verdict_of(query.options, text))}
    findings = {text: "'ok'" if verdict == "ok" else "'fault'" for text, verdict in found.items()}
    findings |= {text: "null::varchar" for text in written if is_blank(text) and text not in found}
    is_graded = not {"caution", "critical"}.isdisjoint(found.values())
    grades = {text: str(GRADES[verdict]) for text, verdict in found.items()}
    return _case(cell, findings, cell if keep_unknown else "null::varchar"), _case(cell, grades) if is_graded else None


def _case(cell: str, results: dict[str, str], otherwise: str = "null") -> str:
    cases = " ".join(f"when {literal(text)} then {sql}" for text, sql in results.items())
    return f"case {cell} {cases} else {otherwise} end" if cases else otherwise
