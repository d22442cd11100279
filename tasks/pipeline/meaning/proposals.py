"""A likely meaning for a code that has none, for the user to confirm. A run never uses these."""

from collections import Counter
from dataclasses import dataclass

from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.pipeline.meaning.builtin import builtin, plain_words
from wearout.tasks.pipeline.meaning.reading import Reader, Reading
from wearout.tasks.pipeline.meaning.type_codes import TypeCodes, hints

TEXTS_READ_PER_CODE = 2000


@dataclass(frozen=True)
class Proposal:
    """A meaning, and the evidence for it in a few words."""

    meaning: str
    why: str


def texts_by_code(db: Connection, table: str) -> dict[str, tuple[int, Counter[str]]]:
    """For each raw type code ("" for blank), its number of rows and its commonest texts."""
    rows = db.execute(
        f"""with texts as (
            select coalesce(work_type, '') as code, coalesce(left(description, 400), '') as text, count(*) as uses
            from {identifier(table)} where rule is null group by all
        )
        select code, text, uses, sum(uses) over (partition by code) from texts
        qualify row_number() over (partition by code order by uses desc, md5(text)) <= {TEXTS_READ_PER_CODE}
        order by code, text"""
    ).fetchall()
    found: dict[str, tuple[int, Counter[str]]] = {}
    for code, text, uses, total in rows:
        texts = found.setdefault(code, (total, Counter()))[1]
        if text:
            texts[text] = uses
    return found


def kinds_of_text(reader: Reader, texts: Counter[str]) -> Counter[str]:
    """Counts of `fault`, `renewal`, `overhaul`, `routine`, `accident`, `project` and `other` texts."""
    kinds: Counter[str] = Counter()
    for text, uses in texts.items():
        kinds[_kind_of_text(text, reader.read(text))] += uses
    return kinds


def _kind_of_text(text: str, reading: Reading) -> str:
    words = builtin("codes")["text_hints"]
    written = plain_words(text)
    for kind in ("accident", "project"):
        if not set(words[kind]).isdisjoint(written):
            return kind
    if reading.action == "overhauled":
        return "overhaul"
    if reading.symptom or reading.action == "repaired":
        return "fault"
    if reading.action == "replaced":
        return "renewal"
    return "routine" if reading.is_routine else "other"


def propose_work_type(code: str, codes: TypeCodes, kinds: Counter[str]) -> Proposal:
    """From the code itself where it says enough, else from what its texts tell of."""
    if known := codes.meaning(code):
        if known.renews == "if_said":
            return _planned(kinds, "the usual code for preventive work")
        return Proposal(known.work_type, "the usual meaning of this code")
    if codes.is_unplanned_flag(code):
        return Proposal("failure", "the heading says that this work was not planned")
    suggested = hints(code)
    if len(suggested) > 1 and "preventive" in suggested:
        suggested.remove("preventive")
    if suggested == ["preventive"]:
        return _planned(kinds, "the code suggests planned work")
    if len(suggested) == 1:
        return Proposal(suggested[0], "the code suggests it")
    return propose_from_texts(kinds)


def _planned(kinds: Counter[str], why: str) -> Proposal:
    if kinds.total():
        return Proposal("replacement", f"{why}; only an order whose text says so renews a part")
    return Proposal("ignore", f"{why}, and no text says that a part was replaced")


def propose_from_texts(kinds: Counter[str]) -> Proposal:
    """From what the texts tell of, as counted by `kinds_of_text`."""
    total = kinds.total()
    if not total:
        return Proposal("ignore", "a guess: there is no text to go by")

    def evidence(kind: str, what: str) -> str:
        return f"{kinds[kind] / total:.0%} of its texts tell of {what}"

    if kinds["accident"] >= 0.3 * total:
        return Proposal("ignore", evidence("accident", "accidents, which say nothing of wear"))
    if kinds["project"] >= 0.5 * total:
        return Proposal("ignore", evidence("project", "projects or modifications"))
    if kinds["overhaul"] >= 0.6 * total:
        return Proposal("overhaul", evidence("overhaul", "overhauls"))
    # Breakdown orders often just say "replace hose", so a minority of faults is enough.
    if kinds["fault"] >= 0.25 * total and kinds["fault"] >= kinds["routine"]:
        return Proposal("failure", evidence("fault", "faults or repairs"))
    if kinds["renewal"] or kinds["overhaul"]:
        share = (kinds["renewal"] + kinds["overhaul"]) / total
        return Proposal("replacement", f"{share:.0%} of its texts tell of a replacement, and few of a fault")
    if kinds["routine"]:
        return Proposal("ignore", evidence("routine", "routine work"))
    return Proposal("ignore", "a guess: its texts tell of no fault and no replacement")


def propose_status(status: str, completed_share: float | None) -> Proposal:
    """`completed_share` is the share of its orders with a completion date, if the file has that column."""
    words = plain_words(status)
    for meaning, starts in builtin("codes")["status_hints"].items():
        if any(word.startswith(tuple(starts)) for word in words):
            return Proposal(meaning, "its wording suggests it")
    if completed_share is None:
        return Proposal("done", "a guess: the file has no completion dates to go by")
    why = f"{completed_share:.0%} of these orders have a completion date"
    return Proposal("done" if completed_share >= 0.5 else "open", why)


def status_counts(db: Connection, table: str, *, has_completion: bool) -> dict[str, tuple[int, float | None]]:
    """For each raw status, its number of rows and the share of them that are completed."""
    rows = db.execute(
        f"""select status, count(*), count(completed_at) / count(*) from {identifier(table)}
        where status is not null and rule is null group by status order by count(*) desc, status"""
    ).fetchall()
    return {status: (count, share if has_completion else None) for status, count, share in rows}
