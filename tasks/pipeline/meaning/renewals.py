"""Which things a text says were replaced or overhauled."""

from dataclasses import dataclass, field

from wearout.tasks.pipeline.meaning.builtin import names_of
from wearout.tasks.pipeline.meaning.mentions import Mention

_VERBS = frozenset({"replaced", "fitted", "overhauled"})
_OTHER_WORK = frozenset({"repaired", "inspected"})
_CLAUSE_ENDS = frozenset({"stop", "comma"})
_LINKS = frozenset({"link", "of"})
_PASSED_OVER = frozenset({"filler", "position"})
# Between two candidates, as in "oil change gearbox" or "bearing replacement pump 3", the first of these is meant.
_LIKELIEST = ("fluid", "part", "assembly")

_LUBRICATED = frozenset({"bearing", "chain", "coupling", "pin", "bush", "gear", "hinge", "linkage", "roller", "shaft"})


@dataclass(slots=True)
class Renewals:
    """The renewals that one text claims."""

    verb: str | None = None
    """The kind of the first word that claims one."""
    objects: list[Mention] = field(default_factory=list)
    unknown_object: bool = False
    denied: bool = False
    """A replacement is named, but as not done, as optional or as another order's work."""


def find_renewals(kinds: list[str], mentions: list[Mention]) -> Renewals:
    """`kinds` holds the kind of each of the text's terms."""
    found = Renewals()
    for index, kind in enumerate(kinds):
        if kind not in _VERBS:
            continue
        if _is_denied(kinds, index):
            found.denied = True
            continue
        objects = _objects(kinds, index, mentions)
        if kind == "fitted" and not objects:
            continue
        found.verb = found.verb or kind
        found.unknown_object |= objects is None
        found.objects += [mention for mention in objects or () if mention not in found.objects]
    return found


def _is_denied(kinds: list[str], verb: int) -> bool:
    start, end = verb, verb + 1
    while start and kinds[start - 1] not in _CLAUSE_ENDS:
        start -= 1
    while end < len(kinds) and kinds[end] not in _CLAUSE_ENDS:
        end += 1
    before = [kind for kind in kinds[start:verb] if kind not in _PASSED_OVER]
    after = [kind for kind in kinds[verb + 1 : end] if kind not in _PASSED_OVER]
    # "Replace if worn", "if worn, replace" and "replace, if worn".
    opens_with_condition = (
        start > 0 and kinds[start - 1] == "comma" and "condition" in _last_clause(kinds[: start - 1])[:1]
    )
    if "condition" in before + after + kinds[end + 1 : end + 2] or opens_with_condition or "not_needed" in after:
        return True
    # "Not replaced", "no seal change", "repair or replace", "check for replacement", "inspect new bearing".
    if before[-1:] == ["negation"] or before[-2:] == ["negation", "part"]:
        return True
    if before[-1:] == ["or"] and _OTHER_WORK.intersection(before):
        return True
    if after[:1] == ["or"] and _OTHER_WORK.intersection(after[1:2]):
        return True
    if before[-1:] == ["link"] and "inspected" in before:
        return True
    if kinds[verb] == "fitted" and before == ["inspected"]:
        return True
    # "Order new seal" and "check after seal change", but not "after 8000 h replace seal".
    deciding = ("prepared", "relative", "and", "symptom", *_OTHER_WORK)
    last = next((kind for kind in reversed(before) if kind in deciding), None)
    if last == "relative":
        return before[0] != "relative" or bool(_OTHER_WORK.intersection(after[:1]))
    return last == "prepared" or after[-1:] == ["prepared"]


def _last_clause(kinds: list[str]) -> list[str]:
    start = max((index + 1 for index, kind in enumerate(kinds) if kind in _CLAUSE_ENDS), default=0)
    return kinds[start:]


def _objects(kinds: list[str], verb: int, mentions: list[Mention]) -> list[Mention] | None:
    """What a verb acts on. None if that is a word outside the vocabulary: "replace widget on pump" renews no pump."""
    earlier = [mention for mention in mentions if mention.end <= verb]
    later = [mention for mention in mentions if mention.start > verb]
    before = earlier[-1] if earlier and _only(kinds[earlier[-1].end : verb], _PASSED_OVER) else None
    after = later[0] if later and _leads_to(kinds[verb + 1 : later[0].start], later[0]) else None
    # The switch, in "replace hydraulic low level switch".
    if after and _describes(kinds, *later[:2]):
        after, later = later[1], later[1:]

    if before and (not after or _LIKELIEST.index(before.kind) < _LIKELIEST.index(after.kind)):
        if before.kind == "assembly" and _next(kinds, verb + 1) == "unknown":
            return None
        # In "seal on pump replaced" and "widget on pump replaced", the pump only says where.
        while _previous(kinds, earlier[-1].start) in _LINKS:
            lead = max(index for index in range(earlier[-1].start) if kinds[index] in _LINKS)
            if len(earlier) > 1 and _only(kinds[earlier[-2].end : lead], {*_PASSED_OVER, "symptom"}):
                earlier.pop()
            elif _previous(kinds, lead) == "unknown":
                return None
            else:
                break
        return _listed_before(kinds, earlier)
    if after:
        is_parent = after.kind == "assembly" or after.name in names_of("parents")
        if is_parent and kinds[after.end : after.end + 1] == ["unknown"]:
            return None
        return _listed_after(kinds, later)
    if _next(kinds, verb + 1, also={"symptom"}) == "unknown" or (verb and kinds[verb - 1] == "unknown" and mentions):
        return None
    if not earlier and later and _LINKS.intersection(kinds[verb : later[0].start]):
        return None
    # "Bearing worn on pump, replaced" and "Changeout - front idler".
    rest = earlier or later
    return [next((mention for mention in rest if mention.kind != "assembly"), rest[0])] if rest else []


def _describes(kinds: list[str], first: Mention, second: Mention | None = None) -> bool:
    """Whether the first only says which: "engine oil pressure sensor", "oil cooling fan", "grease refill hose"."""
    if second is None:
        return False
    between = kinds[first.end : second.start]
    if first.kind == "fluid" and second.kind != "fluid":
        return bool(between) and (between == ["inspected"] or _only(between, {"unknown"})) and first.single
    return (
        (first.kind, second.kind) == ("assembly", "part") and bool(between) and _only(between, {"unknown", "symptom"})
    )


def _leads_to(between: list[str], mention: Mention) -> bool:
    """Whether only describing words stand between a verb and a mention: "replacement of the worn LH and RH ..."."""
    if between[:1] == ["of"] or mention.kind == "part":
        between = [kind for kind in between if kind != "of"]
    joined = {"and", "or"} if "position" in between or _VERBS.union(_OTHER_WORK).intersection(between) else set()
    return _only(
        between, {*_PASSED_OVER, "symptom", "unknown", "fitted", "routine", *joined, *(_OTHER_WORK if joined else ())}
    )


def _listed_after(kinds: list[str], later: list[Mention]) -> list[Mention]:
    """All of "replace seal, sleeve and bearing", but not the bearing of "replace seal, bearing OK"."""
    listed = later[:1]
    for mention in later[1:]:
        if not _joins(kinds[listed[-1].end : mention.start]) or (mention.kind, kinds[mention.start - 1]) == (
            "assembly",
            "comma",
        ):
            break
        # In "replace belts and grease bearings", the fluid is a verb.
        if kinds[mention.start] == "fluid" and mention.name in _LUBRICATED:
            break
        if _next(kinds, mention.end) not in (None, "and", "or", "comma", "stop", "link", "of"):
            break
        listed.append(mention)
    return listed


def _listed_before(kinds: list[str], earlier: list[Mention]) -> list[Mention]:
    """Both of "seal and bearing replaced", but not the seal of "checked seal and bearing replaced"."""
    listed = earlier[-1:]
    for mention in reversed(earlier[:-1]):
        between = kinds[mention.end : listed[0].start]
        if not _joins(between) or _OTHER_WORK.intersection(kinds[max(mention.start - 1, 0) : mention.start]):
            break
        if "comma" in between and (len(listed) == 1 or mention.kind == "assembly"):
            break
        listed.insert(0, mention)
    return listed


def _joins(between: list[str]) -> bool:
    joiners = {"and", "or", "comma"}
    return bool(joiners.intersection(between)) and _only(between, {*joiners, *_PASSED_OVER, "unknown"})


def _only(kinds: list[str], allowed: set[str] | frozenset[str]) -> bool:
    return allowed.issuperset(kinds)


def _next(kinds: list[str], start: int, also: set[str] | frozenset[str] = frozenset()) -> str | None:
    return next((kind for kind in kinds[start:] if kind not in _PASSED_OVER and kind not in also), None)


def _previous(kinds: list[str], end: int) -> str | None:
    return _next(kinds[:end][::-1], 0)
