"""What a type code means, and how far a planned order's code is believed without its text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal

from wearout.tasks.foundations.settings.meaning import code_key
from wearout.tasks.pipeline.meaning.builtin import bare_words, builtin, plain_words

Renews = Literal["unless_denied", "if_named", "if_said"]


@dataclass(frozen=True)
class TypeMeaning:
    """A code's work type. For a `replacement`, `renews` says what else it takes to renew a part.

    - `unless_denied`: the code itself says "replace", so only a text about other work stops it.
    - `if_named`: a site's own code. The component column must name the part, or the text say that it was replaced.
    - `if_said`: preventive work in general. The text must say that the part was replaced.

    An ignored code has `if_said` too, but only an overhaul is believed under it.
    """

    work_type: str
    renews: Renews | None = None
    without_text: bool = True
    """Whether an order with no text at all renews."""
    broke_down: bool = False
    """The code says that something broke down, and not merely that the work was corrective."""
    is_emergency: bool = False
    """The code says so strongly that a text about routine work does not overrule it."""


class TypeCodes:
    """The codes of one file: the built-in ones, and the site's own, which win."""

    def __init__(self, heading: str | None, *mappings: Mapping[str, str]) -> None:
        self._own = {code_key(code): meaning for mapping in mappings for code, meaning in mapping.items()}
        flags = _flag_codes(heading or "")
        self._builtin = _universal_codes() | flags
        self.is_flag = bool(flags)

    def add(self, code: str, work_type: str) -> None:
        self._own[code_key(code)] = work_type

    def is_unplanned_flag(self, code: str) -> bool:
        """Whether this is a "no" under a heading such as `Preventive`. Not all such work is a failure."""
        return self._builtin.get("true") == "preventive" and code_key(code) in builtin("codes")["flags"]["no"]

    def meaning(self, code: str | None) -> TypeMeaning | None:
        """None for a code that is neither mapped nor the same everywhere."""
        key = code_key(code or "")
        known = self._builtin.get(key)
        work_type = self._own.get(key, known)
        if work_type is None:
            return None
        if work_type == "preventive":
            return TypeMeaning("replacement", "if_said", without_text=False)
        if work_type == "failure":
            words = set(plain_words(key))
            is_flagged = self.is_flag and known == "failure"
            is_emergency = is_flagged or not words.isdisjoint(builtin("codes")["breakdowns"]["emergency"])
            broke_down = is_emergency or not words.isdisjoint(builtin("codes")["breakdowns"]["failure"])
            return TypeMeaning(work_type, broke_down=broke_down, is_emergency=is_emergency)
        if work_type == "ignore" and key != "ignore":
            return TypeMeaning(work_type, "if_said")
        if work_type != "replacement":
            return TypeMeaning(work_type)
        if known == "preventive":
            return TypeMeaning("replacement", "if_said")
        return TypeMeaning("replacement", "unless_denied" if "replacement" in suggested_meanings(key) else "if_named")


@lru_cache(maxsize=4096)
def suggested_meanings(code: str) -> list[str]:
    """The meanings that the words of a code suggest, such as `failure` for `BD`, `ZCOR` or `Correctivo mecánico`."""
    spelt = bare_words(code)
    if denied := next((at for at, word in enumerate(spelt[:-1], 1) if is_negation(word)), None):
        # "Not planned" is a failure, and "no failure" is none.
        opposites = {"preventive": "failure", "failure": "ignore"}
        if found := [
            opposites[meaning] for meaning in suggested_meanings(" ".join(spelt[denied:])) if meaning in opposites
        ]:
            return found[:1]
    words = {*spelt, "".join(spelt)}
    found = [meaning for meaning, suggestive in builtin("codes")["hints"].items() if words.intersection(suggestive)]
    # SAP's customers start their own codes with Z. "PM01" is no hint of planned work, so only failures are sought.
    letters = {run.removeprefix("z") for run in re.findall("[a-z]+", " ".join(words))}
    starts = tuple(builtin("codes")["hint_starts"]["failure"])
    is_corrective = any(run.startswith(starts) or run in builtin("codes")["hints"]["failure"] for run in letters)
    return ["failure", *found] if is_corrective and "failure" not in found else found


def is_negation(word: str) -> bool:
    return "".join(bare_words(word)) in builtin("codes")["hint_starts"]["negations"]


@cache
def _universal_codes() -> dict[str, str]:
    listed = builtin("codes")["work_types"]
    return {
        code_key(spelling): meaning
        for meaning, codes in listed.items()
        for code in codes
        for spelling in (code, " ".join(bare_words(code)))
    }


def _flag_codes(heading: str) -> dict[str, str]:
    """TRUE under the heading `Breakdown` is a failure; under `Preventive`, FALSE is left for the site to say."""
    flags = builtin("codes")["flags"]
    asked = " ".join(word for word in plain_words(heading) if word not in ("is", "flag", "indicator"))
    if asked in flags["failure"]:
        return dict.fromkeys(flags["yes"], "failure") | dict.fromkeys(flags["no"], "ignore")
    if asked in flags["preventive"]:
        return dict.fromkeys(flags["yes"], "preventive")
    return {}
