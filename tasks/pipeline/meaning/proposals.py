"""A likely meaning for a type code that has none, for the user to confirm. A run never uses these."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.foundations.figures import percent
from wearout.tasks.foundations.settings.meaning import code_key
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.meaning.behaviour import Behaviour
from wearout.tasks.pipeline.meaning.builtin import builtin
from wearout.tasks.pipeline.meaning.reading import Reader, Reading
from wearout.tasks.pipeline.meaning.spelling import CHARACTERS_READ
from wearout.tasks.pipeline.meaning.type_codes import TypeCodes, suggested_meanings

TEXTS_READ_PER_CODE = 2000
# Texts speak for a code only where this share of its orders has one that can be read.
READ_SHARE = 0.2
# Shares of gaps that repeat the one before. Random arrivals give 0.08, and a plan that is kept to nearly 1.
PERIODIC, IRREGULAR = 0.5, 0.25
# Between a code's share of orders with downtime, or a high priority, and that of the other codes.
TELLING_DIFFERENCE = 0.25
# The weight of two weak signs, or of one strong one.
CONVINCING = 2
# Below this share of all orders, the code for corrective work has probably been missed.
FEW_FAILURES = 0.02
# Beside a sure code for failures, one that is this rare and shows no sign of any holds up no first run.
RARE = 0.002
# Nor does one with this share of the failures' rows, which is larger where a code names them outright.
MINOR = {False: 0.01, True: 0.05}


class Proposal(NamedTuple):
    """A meaning, and the evidence for it in a few words."""

    meaning: str
    why: str
    is_sure: bool = True
    """Whether it is enough for the user to confirm it. If not, the user must decide."""
    is_plain: bool = False
    """Whether the code's name or texts say it outright, so that its behaviour does not count."""


@dataclass(frozen=True)
class Evidence:
    """What is known of one type code."""

    rows: int
    kinds: Counter[str]
    behaviour: Behaviour = field(default_factory=Behaviour)


def texts_by_code(db: Connection, table: str) -> dict[str, tuple[int, Counter[str]]]:
    """For each raw type code ("" for blank), its number of rows and its commonest texts."""
    rows = db.execute(
        f"""with texts as (
            select coalesce(work_type, '') as code, coalesce(left(description, {CHARACTERS_READ}), '') as text,
                   count(*) as uses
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
    """`count_kinds`, in the language of these texts."""
    return count_kinds(reader.for_texts(texts), texts)


def count_kinds(reader: Reader, texts: Counter[str]) -> Counter[str]:
    """Counts of `fault`, `renewal`, `overhaul`, `routine`, `accident`, `project` and `other` texts.

    A text of which nothing is understood is no evidence, and is not counted.
    """
    kinds: Counter[str] = Counter()
    for text, uses in texts.items():
        if (reading := reader.read(text)) != Reading():
            kinds[_kind_of_text(reading)] += uses
    return kinds


def _kind_of_text(reading: Reading) -> str:
    if reading.accident:
        return "accident"
    if reading.project:
        return "project"
    if reading.action == "overhauled":
        return "overhaul"
    if reading.symptom or reading.action == "repaired":
        return "fault"
    if reading.action == "replaced":
        return "renewal"
    return "routine" if reading.is_routine else "other"


def propose_work_types(evidence: dict[str, Evidence], codes: TypeCodes) -> dict[str, Proposal]:
    """A proposal for each of a site's codes. Every plant has failures, so some code is likely to hold them."""
    found = {code: _propose(code, codes, its) for code, its in evidence.items()}
    unknown = [code for code in evidence if codes.meaning(code) is None]
    if any(map(_is_trade, unknown)) and not any(suggested_meanings(code) for code in evidence if code not in unknown):
        # These are causes of stops, and only the plant knows which of them are breakdowns.
        return found | {code: _propose_cause(code, evidence[code]) for code in unknown}
    failures = sum(evidence[code].rows for code, its in found.items() if its.meaning == "failure" and its.is_sure)
    orders = sum(its.rows for its in evidence.values())
    if failures >= FEW_FAILURES * orders:
        is_named = any(
            its.meaning == "failure" and "failure" in suggested_meanings(code) for code, its in found.items()
        )
        for code, its in found.items():
            if not its.is_sure and evidence[code].rows < max(RARE * orders, failures * MINOR[is_named]):
                meaning = "ignore" if its.meaning == "failure" else its.meaning
                found[code] = Proposal(meaning, f"it is rare, and another code holds the failures: {its.why}")
        return found
    signs = {code: _signs(code, its) for code, its in evidence.items() if not found[code].is_plain}
    if signs:
        likeliest = max(signs, key=lambda code: (sum(signs[code].values()), evidence[code].rows))
        weight, is_planned = sum(signs[likeliest].values()), found[likeliest].is_sure
        if not found[likeliest].is_sure or (found[likeliest].meaning != "failure" and weight >= 0):
            why = "; ".join(["hardly any other order is a failure, and this code is the likeliest", *signs[likeliest]])
            others = [its for code, its in found.items() if code != likeliest]
            is_the_only = bool(others) and sum(not its.is_sure for its in others) <= 1 and not is_planned
            found[likeliest] = Proposal("failure", why, is_sure=weight >= CONVINCING or (weight > 0 and is_the_only))
    return found


def _is_trade(code: str) -> bool:
    return "trade" in suggested_by(code) and not suggested_meanings(code)


def _propose_cause(code: str, evidence: Evidence) -> Proposal:
    is_fault = "failure" in suggested_by(code) or evidence.kinds["fault"] >= 0.5 * evidence.rows
    if _is_trade(code) or is_fault:
        return Proposal("failure", "it names a technical cause", is_sure=False)
    return Proposal("ignore", "it names no technical cause", is_sure=False)


def _propose(code: str, codes: TypeCodes, evidence: Evidence) -> Proposal:
    """From the code itself where it says enough, else from what its texts tell of, else from how it behaves."""
    if known := codes.meaning(code):
        if known.work_type == "replacement" and known.renews == "if_said":
            return _planned(evidence.kinds, "the usual code for preventive work")._replace(is_plain=True)
        return Proposal(known.work_type, "the usual meaning of this code", is_plain=True)
    if codes.is_unplanned_flag(code):
        return Proposal("failure", "the heading says that this work was not planned", is_plain=True)
    if named := _from_the_name(code, evidence.kinds):
        return named
    signs = _signs(code, evidence)
    weight, why = sum(signs.values()), "; ".join(signs)
    is_read = evidence.kinds.total() >= READ_SHARE * evidence.rows
    told = propose_from_texts(evidence.kinds if is_read else Counter())
    if told.is_plain or (told.is_sure and weight <= 0):
        return told
    if weight >= CONVINCING:
        return Proposal("failure", why)
    if weight <= -CONVINCING:
        return _planned(evidence.kinds, why)
    guess = "failure" if weight > 0 and not is_read else told.meaning
    return Proposal(guess, "; ".join([told.why, *signs]), is_sure=False)


def _from_the_name(code: str, kinds: Counter[str]) -> Proposal | None:
    suggested = list(suggested_meanings(code))
    if len(suggested) > 1 and "preventive" in suggested:
        suggested.remove("preventive")
    if len(suggested) != 1:
        return None
    if suggested[0] in ("preventive", "ignore") and kinds["fault"] > 0.5 * kinds.total() and not kinds["accident"]:
        why = (
            f"the code suggests planned work, but {percent(kinds['fault'] / kinds.total())} of its texts tell of faults"
        )
        return Proposal("failure", why, is_sure=False)
    if suggested == ["preventive"]:
        return _planned(kinds, "the code suggests planned work")._replace(is_plain=True)
    return Proposal(suggested[0], "the code suggests it", is_plain=True)


def _signs(code: str, evidence: Evidence) -> dict[str, int]:
    """Each sign that a code holds failures, with its weight. A sign of planned work weighs below zero."""
    signs, behaviour = {}, evidence.behaviour
    if usual := builtin("codes")["standard_codes"].get(code_key(code)):
        signs[usual["is"]] = usual["weight"]
    if behaviour.periodic is not None and behaviour.periodic >= PERIODIC:
        signs["its orders come round at regular intervals"] = -2
    elif behaviour.periodic is not None and behaviour.periodic <= IRREGULAR:
        signs["its orders come at irregular intervals"] = 1
    for what, own, others in (
        ("downtime", behaviour.downtime, behaviour.others_downtime),
        ("a high priority", behaviour.urgent, behaviour.others_urgent),
    ):
        if own is not None and others is not None and abs(own - others) >= TELLING_DIFFERENCE:
            signs[f"{percent(own)} of its orders have {what}, against {percent(others)} of the others"] = (
                1 if own > others else -1
            )
    return signs


def _planned(kinds: Counter[str], why: str) -> Proposal:
    if kinds.total():
        return Proposal("replacement", f"{why}; only an order whose text says so renews a part")
    return Proposal("ignore", f"{why}, and no text says that a part was replaced")


def propose_from_texts(kinds: Counter[str]) -> Proposal:
    """From what the texts tell of, as counted by `count_kinds`."""
    total = kinds.total()
    if not total:
        return Proposal("ignore", "there is no text that can be read", is_sure=False)

    def evidence(kind: str, what: str) -> str:
        return f"{percent(kinds[kind] / total)} of its texts tell of {what}"

    if kinds["accident"] >= 0.3 * total:
        return Proposal("ignore", evidence("accident", "accidents, which say nothing of wear"), is_plain=True)
    if kinds["project"] >= 0.5 * total:
        return Proposal("ignore", evidence("project", "projects or modifications"), is_plain=True)
    if kinds["overhaul"] >= 0.6 * total:
        return Proposal("overhaul", evidence("overhaul", "overhauls"), is_plain=True)
    # Breakdown orders often just say "replace hose", so a minority of faults is enough.
    if kinds["fault"] >= 0.25 * total and kinds["fault"] >= kinds["routine"]:
        return Proposal("failure", evidence("fault", "faults or repairs"), is_plain=True)
    is_routine = kinds["routine"] >= 0.5 * total and kinds["fault"] < 0.1 * total
    share = (kinds["renewal"] + kinds["overhaul"]) / total
    if share >= 0.005:
        why = f"{percent(share)} of its texts tell of a replacement, and {percent(kinds['fault'] / total)} of a fault"
        return Proposal("replacement", why, is_sure=is_routine or share >= 0.5, is_plain=is_routine)
    if kinds["routine"]:
        return Proposal("ignore", evidence("routine", "routine work"), is_sure=is_routine, is_plain=is_routine)
    return Proposal("ignore", "its texts tell of no fault and no replacement", is_sure=False)
