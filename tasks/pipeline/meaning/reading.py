"""Reading the component, its position and the action from a work order's short text.

Word lists, in data/, and a few rules of grammar do it, so the same text always gives the same answer.

1. A file's language is told from 500 of its texts. Abbreviations, plurals and slips are put right within that language,
   and German and Dutch compounds are split.
2. In a run of nouns the last part is the one meant, and a part wins over the machine that it is on. Where a language
   puts the part first, the run is read backwards.
3. The component is the one said to be faulty, else the one replaced, else the first.
4. A replacement counts only for what it names: "replace widget on pump" renews no pump, and an oil change no gearbox.
"""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from wearout.tasks.foundations.settings.meaning import Vocabulary
from wearout.tasks.pipeline.meaning.languages import ENGLISH, tell_language
from wearout.tasks.pipeline.meaning.mentions import Mention, find_mentions, position_of
from wearout.tasks.pipeline.meaning.renewals import find_renewals
from wearout.tasks.pipeline.meaning.vocabulary import Term, lexicon_for

Action = Literal[
    "not_needed", "replaced", "overhauled", "no_fault", "fluid_changed", "repaired", "inspected", "routine"
]


_GREASE = Term("fluid", "lubrication system")


class Reading(NamedTuple):
    """What one text says."""

    component: str | None = None
    """What the text is about."""
    position: str | None = None
    action: Action | None = None
    renewed: tuple[tuple[str, str | None], ...] = ()
    """Each known component that was replaced or overhauled, with its position."""
    renewed_unknown: bool = False
    """Something was replaced or overhauled that the vocabulary has no name for."""
    symptom: bool = False
    """It describes something wrong."""
    stopped: bool = False
    """It says that the thing no longer works: "won't start", "tripped", "seized"."""
    destroyed: bool = False
    """It says that the thing is past mending, or may be: "seized", "burnt out", "failed"."""
    mended: bool = False
    """It names work that leaves a part as old as it was: "weld", "adjust", "reset"."""
    upkeep: bool = False
    """It tells of cleaning, inspection, a top-up or a service, and of nothing else."""
    project: bool = False
    """It tells of a project or a modification, and of no fault."""
    accident: bool = False

    @property
    def is_routine(self) -> bool:
        return self.action in ("inspected", "routine", "fluid_changed") and not self.symptom


class Memo(dict[str, str]):
    """A function's results by argument. Looking one up costs less than a call through `functools.cache`."""

    def __init__(self, function: Callable[[str], str]) -> None:
        self._function = function

    def __missing__(self, key: str) -> str:
        result = self[key] = self._function(key)
        return result


class Reader:
    """Reads texts with one site's vocabulary. Texts that differ only in unknown words and tags are parsed once."""

    def __init__(self, own: Vocabulary, language: str = ENGLISH) -> None:
        self.language, self.lexicon = language, lexicon_for(own, language)
        self._own = own
        self._by_language = {language: self}
        self._spelt = Memo(self.lexicon.spell).__getitem__
        self._readings: dict[str, Reading] = {}

    def for_texts(self, texts: Iterable[str]) -> "Reader":
        """The reader for the language in which these texts are written."""
        return self.for_language(tell_language(texts))

    def for_language(self, language: str) -> "Reader":
        if language not in self._by_language:
            self._by_language[language] = Reader(self._own, language)
        return self._by_language[language]

    def read(self, text: str) -> Reading:
        words = " ".join(map(self._spelt, text.split()))
        reading = self._readings.get(words)
        if reading is None:
            reading = self._readings[words] = _parse(self.lexicon.terms(words.split()), self.lexicon.axes)
        return reading

    def terms(self, text: str) -> list[Term]:
        return self.lexicon.terms(" ".join(map(self._spelt, text.split())).split())


def _parse(terms: list[Term], axes: list[str]) -> Reading:
    kinds = [term.kind for term in terms]
    mentions = find_mentions(terms)
    renewals = find_renewals(kinds, mentions)
    renewed = [mention for mention in renewals.objects if mention.kind != "fluid"]
    subject = _subject(kinds, [mention for mention in mentions if mention.name], renewed)
    component = subject.name if subject else None
    if component is None and "symptom" in kinds:
        component = next((term.name for term in terms if term.kind == "fluid" and term.name), None)

    action: Action | None
    if "not_needed" in kinds and _is_called_off(kinds):
        action = "not_needed"
    elif renewals.verb and (renewed or not renewals.objects):
        action = "overhauled" if renewals.verb == "overhauled" else "replaced"
    elif "no_fault" in kinds:
        action = "no_fault"
    elif renewals.verb:
        action = "fluid_changed"
    elif "repaired" in kinds:
        action = "repaired"
    elif "inspected" in kinds or renewals.denied or ("symptom" not in kinds and _is_about_a_fluid(terms, mentions)):
        action = "inspected"
    else:
        action = "routine" if "routine" in kinds else None

    placed = "position" in kinds
    shades = {term.shade for term in terms}
    return Reading(
        component,
        position_of(subject, terms, axes) if placed else None,
        action,
        tuple((mention.name, position_of(mention, terms, axes) if placed else None) for mention in renewed),
        renewals.unknown_object,
        symptom="symptom" in kinds,
        stopped=not shades.isdisjoint({"stopped", "destroyed"}),
        destroyed="destroyed" in shades,
        mended=not shades.isdisjoint({"mended", "adjusted"}),
        upkeep=not renewals.denied and _is_upkeep(action, terms, mentions),
        project=not shades.isdisjoint({"project", "modified"}) and _tells_of_no_fault(terms),
        accident="accident" in shades,
    )


def _tells_of_no_fault(terms: list[Term]) -> bool:
    kinds = {term.kind for term in terms if term.shade != "modified"}
    return kinds.isdisjoint({"symptom", "negation", "repaired", "replaced"})


def _is_upkeep(action: Action | None, terms: list[Term], mentions: list[Mention]) -> bool:
    """Whether routine work is all that is told of. In doubt it is not, since that would drop a failure."""
    kinds, shades = [term.kind for term in terms], {term.shade for term in terms}
    if not {"symptom", "negation", "repaired"}.isdisjoint(kinds) or not shades.isdisjoint({"adjusted", "investigated"}):
        return False
    is_all_known = "unknown" not in kinds
    if action == "fluid_changed":
        return is_all_known and all(mention.kind != "part" for mention in mentions)
    if action == "routine":
        return is_all_known and Term("routine") in terms
    if action != "inspected" or "inspected" not in kinds:
        return False
    if Term("inspected") not in terms:
        # "Check oil" is routine, and "check alternator" a call to a fault.
        return is_all_known and not {"fluid", "routine"}.isdisjoint(kinds)
    # An unknown word may be a symptom, as in "pump surging, cleaned", unless the text opens with the work.
    return is_all_known or next(kind for kind in kinds if kind not in ("filler", "stop")) in ("inspected", "routine")


def _is_about_a_fluid(terms: list[Term], mentions: list[Mention]) -> bool:
    """As "gearbox oil" and "grease bearings" are, and "oil seal" is not."""
    return any(mention.kind == "fluid" or terms[mention.start] == _GREASE for mention in mentions)


def _subject(kinds: list[str], mentions: list[Mention], renewed: list[Mention]) -> Mention | None:
    """What is said to be wrong, else what was renewed, else the first part, else the first machine."""
    if len(mentions) < 2:
        return mentions[0] if mentions else None
    names = {mention.name for mention in renewed}
    for mention in mentions:
        ailing = "symptom" in kinds[max(mention.start - 1, 0) : mention.start] + kinds[mention.end : mention.end + 1]
        # In "hose on starter cracked" the starter only says where.
        is_place = mentions[0].kind == "part" and "link" in kinds[mentions[0].end : mention.start]
        if ailing and not is_place and (mention.kind == "part" or mention.name in names):
            return mention
    if renewed:
        return renewed[0]
    # "Pump failed, seal OK" clears the seal.
    mentions = [mention for mention in mentions if kinds[mention.end : mention.end + 1] != ["fine"]] or mentions
    # In "engine won't start, check battery" the battery is only a suspect.
    candidates = [mentions[0], *(mention for mention in mentions[1:] if kinds[mention.start - 1] != "inspected")]
    return next((mention for mention in candidates if mention.kind == "part"), mentions[0])


def _is_called_off(kinds: list[str]) -> bool:
    """Whether "not required" is said of the order, and not of one thing in it: "bearing seized, crane not required"."""
    index = kinds.index("not_needed")
    start = max((place + 1 for place in range(index) if kinds[place] in ("stop", "comma")), default=0)
    clause = [kind for kind in kinds[start:index] if kind != "filler"]
    if clause[-1:] in (["negation"], ["condition"]) or "condition" in clause:
        return False
    if not clause or clause[-1] == "job":
        following = [kind for kind in kinds[index + 1 : index + 3] if kind != "filler"]
        # "Duplicate pump tripped" is about a pump.
        return not (index == 0 and following[:1] in (["part"], ["assembly"]))
    is_first_clause = all(kind in ("filler", "stop", "comma") for kind in kinds[:start])
    goes_on = any(kind in ("replaced", "repaired", "fitted", "symptom") for kind in kinds[index:])
    return is_first_clause and not goes_on
