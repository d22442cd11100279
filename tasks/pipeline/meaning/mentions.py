"""Grouping a text's terms into mentions of components, each with its position."""

from dataclasses import dataclass, field

from wearout.tasks.pipeline.meaning.builtin import names_of
from wearout.tasks.pipeline.meaning.vocabulary import NOUNS, Term

_WITHIN_A_MENTION = frozenset({"position", "filler", "unknown"})
# "Left" is a position wherever it stands. "Lower" is one only beside a component: "boom won't lower".
_FREE_AXES = frozenset({"side", "end", "own"})
_AFTER_A_POSITION = frozenset(
    {"position", "stop", "comma", "filler", "symptom", "replaced", "fitted", "repaired", "and", "or", "link", "of"}
)


@dataclass(slots=True)
class Mention:
    """Words that together name one thing, such as "LH engine oil filter"."""

    start: int
    end: int
    """The terms from `start` up to `end`, which is just past the last noun."""
    name: str
    kind: str
    """`part`, `assembly`, or `fluid` for "gearbox oil", whose name is still the gearbox."""
    single: bool
    """Whether it has just one noun, so that a number beside it must be its own."""
    positions: list[Term] = field(default_factory=list)
    several_places: bool = False


def find_mentions(terms: list[Term]) -> list[Mention]:
    """The mentions in order. In each, the last part is the thing meant: "pump motor bearing" is a bearing."""
    runs: list[list[int]] = []
    joined = False
    for index, term in enumerate(terms):
        if term.kind in NOUNS:
            if not joined:
                runs.append([])
            runs[-1].append(index)
            joined = True
        elif term.kind not in _WITHIN_A_MENTION:
            joined = False
        elif joined and term.axis == "side" and terms[runs[-1][-1]].kind == "part":
            # "Clamp LH boom pipe" is a clamp on a pipe.
            joined = False
    mentions = [_mention(terms, run) for run in runs]
    if mentions:
        for index, term in enumerate(terms):
            if term.kind == "position":
                _attach(terms, index, mentions)
    return mentions


def position_of(mention: Mention | None, terms: list[Term], axes: list[str]) -> str | None:
    """The mention's own position, or else the only one in the text. "LH and RH" is none: it is not one place."""
    positions = list(mention.positions) if mention else []
    if mention and mention.several_places:
        return None
    taken = {position.axis for position in positions}
    positions += [term for term in terms if term.kind == "position" and term.axis in _FREE_AXES - taken]
    distinct = sorted(set(positions), key=lambda position: axes.index(position.axis))
    if len({position.axis for position in distinct}) < len(distinct):
        return None
    return " ".join(position.name for position in distinct) or None


def _mention(terms: list[Term], run: list[int]) -> Mention:
    nouns = [terms[index] for index in run]
    parts = [noun for noun in nouns if noun.kind == "part"]
    assemblies = [noun for noun in nouns if noun.kind == "assembly"]
    head = _head(nouns, parts or assemblies or nouns)
    is_fluid = nouns[-1].kind == "fluid" or (not parts and len(assemblies) < len(nouns))
    name = "" if head.kind == "fluid" else head.name
    return Mention(run[0], run[-1] + 1, name, "fluid" if is_fluid else head.kind, len(nouns) == 1)


def _head(nouns: list[Term], candidates: list[Term]) -> Term:
    """The last part, unless it is plainly the parent: "radiator fan" is a fan, and "bolt impeller" a bolt."""
    last = candidates[-1]
    if last.name in names_of("driven") and nouns[-1].name in names_of("drives"):
        return nouns[-1]
    if last.name in names_of("parents"):
        return next((noun for noun in reversed(candidates) if noun.name in names_of("fittings")), last)
    return last


def _attach(terms: list[Term], index: int, mentions: list[Mention]) -> None:
    """Give a position to the mention that it stands in, or else leads to, or else follows."""
    position = terms[index]

    def only(kinds: frozenset[str] | set[str], start: int, end: int) -> bool:
        return all(term.kind in kinds for term in terms[start:end])

    for mention in mentions:
        leads = index < mention.start and only(
            _WITHIN_A_MENTION, index + 2 * _is_one_of_two(terms, index), mention.start
        )
        if leads or mention.start < index < mention.end:
            break
    else:
        earlier = [mention for mention in mentions if mention.end <= index]
        if not earlier or not only({"position", "filler", "and", "or"}, earlier[-1].end, index):
            return
        mention = earlier[-1]
        # "Pump discharge pressure low" names no position.
        if position.axis == "flow" or (position.axis != "number" and not only(_AFTER_A_POSITION, index, index + 2)):
            return
    # Beside anything else, "R7" is a tag.
    if position.axis == "wheel" and mention.name not in ("tyre", "wheel"):
        return
    if position.axis != "number" or mention.single:
        mention.positions.append(position)
        mention.several_places |= _is_one_of_two(terms, index)


def _is_one_of_two(terms: list[Term], index: int) -> bool:
    return [term.kind for term in terms[index + 1 : index + 3]] in (["and", "position"], ["or", "position"])
