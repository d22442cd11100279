"""Which column names the asset, and what a table says of each asset."""

from statistics import mean

from wearout.tasks.pipeline.ingest.column_checks import counts_rows, is_maximo
from wearout.tasks.pipeline.ingest.headings import Heading, location_keys
from wearout.tasks.pipeline.ingest.profile import FEWEST_TO_JUDGE, MOST, MOST_LABELS
from wearout.tasks.pipeline.ingest.scorer.draft import CONVINCING, REFUTED, Draft, Role, Signs, Sureness, says_so, signs
from wearout.tasks.pipeline.ingest.words import shown

_NOT_ASSETS = {
    *("person", "status", "priority", "cost", "money", "type", "date", "failure", "order", "component"),
    *("duration", "downtime", "planned", "quantity", "total", "fuel", "meter", "parameter", "point"),
}
_AT_HOME = 0.9
"""The share of a machine's rows that name its own line, allowing for slips."""
_ALIKE = 60
"""Per cent. Two names this alike are spellings of one."""


def settle_asset(draft: Draft) -> None:
    rivals = draft.settle(ASSET)
    asset = draft.first("asset_id")
    if asset is None or draft.is_given("asset_id"):
        return
    if rivals:
        _mend_guess(draft, asset, rivals[0])
    elif draft.filled("asset_id") < 0.5:
        others = [c.heading for c in draft.ranked["asset_id"] if "asset" in c.heading.hints and c.heading.is_tag]
        if stand_ins := [(other,) for other in others if other.index not in draft.mapping.used]:
            why = "the first is mostly blank, and the others stand in"
            draft.take("asset_id", [*draft.choices("asset_id"), *stand_ins], Sureness.LIKELY, why)
    if draft.mapping.kind != "assets" and draft.choices("asset_id") == [(asset,)]:
        _tell_namesakes_apart(draft, asset)


def _tell_namesakes_apart(draft: Draft, name: Heading) -> None:
    """Several machines may go by one name, and differ in their code or in the line on which they stand."""
    if name.sort != "words" or name.is_constant:
        return
    spare = [c.heading for c in draft.ranked["asset_id"] if c.heading is not name and c.heading.filled >= 0.95]
    for code in spare if "name" in name.hints else ():
        if code.hints >= {"asset", "number"} and len(code.counts) > len(name.counts) and name.follows(code):
            why = f"{shown(code.text)} tells apart machines that share a name in {shown(name.text)}"
            draft.take("asset_id", [(code,)], draft.assessments.get("asset_id", (Sureness.LIKELY,))[0], why)
            return
    for line in spare if not name.is_tag else ():
        if "line" in line.hints and len(line.counts) <= MOST_LABELS and (line.kept_to(name.samples) or 1) < _AT_HOME:
            why = f"Names in {shown(name.text)}, such as {name.examples}, come on more than one {shown(line.text)}"
            draft.take("asset_id", [(line, name)], Sureness.OPEN, f"{ASSET.question} {why}")
            return


def _mend_guess(draft: Draft, best: Heading, rival: Heading) -> None:
    """Of two columns, one may tidy the other's spellings, or number the machines of each sort."""
    from rapidfuzz import fuzz

    coarse, fine = sorted((best, rival), key=lambda heading: len(heading.counts))
    pairs = {(a, b) for a, b in zip(coarse.samples, fine.samples, strict=True) if a and b}
    numbered, named = sorted((best, rival), key=lambda heading: heading.sort != "number")
    choice: tuple[Heading, ...] = (best,)
    if pairs and mean(fuzz.token_set_ratio(a.casefold(), b.casefold()) for a, b in pairs) >= _ALIKE:
        choice = (coarse,)
    elif (numbered.sort, named.sort) == ("number", "words") and not numbered.is_tag and not named.is_tag:
        choice = (named, numbered)
    if choice != (best,):
        both = ". ".join(f"{shown(heading.text)} holds {heading.examples}" for heading in (best, rival))
        draft.take("asset_id", [choice], Sureness.OPEN, f"{ASSET.question} {both}")


def _weigh_asset(draft: Draft, heading: Heading) -> Signs:
    kind, hints, is_known = draft.mapping.kind, heading.hints, draft.is_known("asset_id", heading)
    is_location, is_register = not location_keys(kind).isdisjoint(heading.keys), kind == "assets"
    is_named = "asset" in hints or (is_known and not is_location)
    is_serial, is_place = "serial" in hints, "place" in hints or is_location
    if not is_known and (hints & _NOT_ASSETS or (counts_rows(heading) and not (is_register and is_named))):
        return {"its heading names something else": REFUTED}
    if not is_known and heading.share(lambda value: len(value) > 30 and " " not in value) >= MOST:
        return {"it holds links or a database's keys": REFUTED}
    if not is_known and heading.sort == "number" and heading.share(str.isdigit) < MOST:
        return {"it is a measurement": REFUTED}
    if not (is_named or is_serial):
        if heading.sort == "number" and not is_place and not (heading.is_tag and heading.variety < 0.5):
            return {"it is a measurement": REFUTED}
        if _follows_the_date(draft, heading):
            return {"it follows the date": REFUTED}
    filled = draft.filled("asset_id") if is_known else heading.filled
    is_system_location = is_location and (heading.is_one_of("sap_assets") or is_maximo(draft.headings))
    is_unique = heading.variety > 0.9 and len(heading.counts) >= FEWEST_TO_JUDGE
    is_bare = not (is_named or is_serial or is_place)
    # Beside a column of sorts of work, or only a date and a text, tags that repeat can hardly be anything else.
    is_plain_log = draft.first("work_type") or len(draft.headings) <= 3
    return signs(
        (is_named, "its heading names the asset", 4.5),
        (is_serial and not is_named, "its heading names a serial number", 4),
        (is_place and not is_named, "its heading names a place", 5.5 if is_system_location else 2.5),
        (is_known, "", 1),
        ("number" in hints, "", 0.5),
        (heading.is_tag and heading.sort == "words", "its values look like tags", 1),
        (
            is_bare and not is_unique,
            "its values come again and again",
            1.5 + heading.is_tag * (heading.sort == "number"),
        ),
        (is_bare and not hints and heading.is_tag and not is_unique and is_plain_log, "", 1.6),
        (is_bare and not heading.is_tag and heading.words <= 3 and not hints, "", 0.6),
        (heading.is_constant and not is_known, "it has one value", -3),
        (heading.is_constant and is_known, "it has one value", -1.5),
        (is_register and heading.variety < MOST, "its values repeat", -2),
        (is_unique and not is_register and not is_named, "no value repeats", -2),
        ("text" in hints or heading.words > 6, "it holds descriptions", -3),
        ("organisation" in hints, "it names a part of the company", -0.5 if is_named else -2),
        (True, "it is often blank", -(1 - filled) * (1 if is_known and filled > 0.2 else 5)),
    )


def _follows_the_date(draft: Draft, heading: Heading) -> bool:
    """As the name of a month or of a weekday does."""
    dates = next((other for other in draft.headings if other.sort == "date" and other.filled >= MOST), None)
    if dates is None or len(heading.counts) < 2:
        return False
    periods = ([day and f"{day:{period}}" for day in dates.moments] for period in ("%Y-%m", "%A", "%G-%V"))
    return any((heading.kept_to(keys) or 0) >= 0.95 for keys in periods)


def _names_the_same(best: Heading, rival: Heading) -> bool:
    """An identifier has no rival in the name or the place that goes with it."""
    is_identifier = "number" in best.hints or (best.is_tag and best.words <= 2 and "name" not in best.hints)
    if best.is_constant:
        return rival.is_constant
    if rival.hints.isdisjoint({"asset", "serial"}) and not best.hints.isdisjoint({"asset", "serial"}):
        return True
    # A few words under "Machine colour" say something of the machine, and do not name it.
    if best.is_tag and not rival.is_tag and (not rival.hints or (rival.is_label and not says_so(ASSET, rival))):
        return True
    one_way, other_way = rival.kept_to(best.samples), best.kept_to(rival.samples)
    return (one_way is None or one_way >= 0.9) and (is_identifier or other_way is None or other_way >= 0.97)


def _weigh_class(draft: Draft, heading: Heading) -> Signs:
    asset, hints = draft.first("asset_id"), heading.hints
    is_named = ("type" in hints and hints <= {"type", "asset", "name", "text", "filler"}) or heading.text.lower() in (
        "failurecode",
        "failure class",
    )
    is_kept_to = draft.mapping.kind == "assets" or (asset is not None and heading.follows(asset))
    return signs(
        (draft.is_known("asset_class", heading), "", 3 * CONVINCING),
        (is_named and is_kept_to, "each asset keeps to one value", CONVINCING),
        ("asset" in hints, "", 1),
        (True, "", heading.filled * min(len(heading.counts), 10) / 10),
        (heading.variety > MOST and len(heading.counts) > FEWEST_TO_JUDGE, "hardly any value repeats", -CONVINCING),
    )


def _weigh_retirement(draft: Draft, heading: Heading) -> Signs:
    hints, installed = heading.hints, draft.first("installed_at")
    is_explained = hints & {"planned", "bookkeeping", "installed", "start", "work"}
    spans = [span for span in installed.hours_until(heading) if span is not None] if installed else []
    return signs(
        (draft.is_known("retired_at", heading), "", 2 * CONVINCING),
        ("retired" in hints and "planned" not in hints, "its heading suggests it", CONVINCING + 1),
        (
            not is_explained and 0 < heading.filled < MOST and min(spans, default=0) >= 0,
            "only some assets have it",
            1.5,
        ),
        (not is_explained and (spans or hints & {"end", "outcome"}), "", 1),
    )


ASSET = Role(
    "asset_id",
    ("words", "number"),
    _weigh_asset,
    "Which column names the machine?",
    _names_the_same,
    margin=2.5,
    spelt=({"asset"},),
)
CLASS = Role("asset_class", ("words",), _weigh_class)
RETIREMENT = Role(
    "retired_at",
    ("date",),
    _weigh_retirement,
    'Which column gives the day on which an asset was retired ("" for none)?',
    spelt=({"retired"}, {"date"}),
)
