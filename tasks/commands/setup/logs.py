"""What only the vocabulary, or the other files, can tell of a log: its column of parts, and what its rows are."""

import re

from wearout.tasks.commands.setup.sense import SiteSense
from wearout.tasks.foundations.figures import percent
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.scorer.draft import Assessment, Draft, Sureness
from wearout.tasks.pipeline.ingest.words import shown
from wearout.tasks.pipeline.meaning.type_codes import suggested_meanings

PLAINLY = 0.5
"""The share of all rows whose texts must tell of one thing, where nothing else says what the rows are."""
TOO_MUCH_ROUTINE = 0.2
FEWEST_DAYS = 7
WORKING_DAYS = 2 / 3
"""The share of all days on which a plant works, at the least."""
WORTH_A_LOOK = 1.0
"""The weight from which a column that was not taken as the type leaves a doubt."""


def settle_components(draft: Draft, logs: list[Draft], sense: SiteSense) -> None:
    """A column that holds another file's components, or names of parts that vary within one asset."""
    if draft.first("component") or draft.is_given("component"):
        return
    known = {name_key(value) for log in logs if (given := log.first("component")) for value in given.counts}
    roles = {draft.first(column): column for column in ("failure_mode", "work_type", "description")}
    for heading in [*filter(None, roles), *draft.spare("words")] if known else ():
        if heading.share(lambda value: name_key(value) in known and not value.isdigit()) >= 0.9:
            draft.mapping.columns.pop(roles.get(heading, ""), None)
            draft.take("component", [(heading,)], Sureness.LIKELY, "it holds the components that another file names")
            return
    asset = draft.first("asset_id")
    for heading in draft.spare("words") if asset else ():
        pairs = {pair for pair in zip(asset.samples if asset else (), heading.samples, strict=True) if all(pair)}
        if len(heading.counts) > 200 or len(pairs) <= len({name for name, _ in pairs}):
            continue
        reader = sense.reader.for_texts(heading.counts)
        named = [v for v in heading.counts if [term.kind for term in reader.terms(v)] in (["part"], ["assembly"])]
        is_named = heading.hints - {"filler", "name", "failure"} == {"component"}
        if len(named) >= max(2, len(heading.counts) / 2) or (is_named and heading.filled >= PLAINLY > heading.variety):
            draft.take("component", [(heading,)], Sureness.LIKELY, f"it holds components, such as {heading.examples}")
            return


def settle_meaning(draft: Draft, name: str, rows: int, sense: SiteSense) -> None:
    """What every row is, in a log that has no type column."""
    if "work_type" not in draft.mapping.missing:
        return
    meaning, why, is_sure = _meaning(draft, name, rows, sense)
    types = [
        c for c in draft.ranked.get("work_type", []) if c.score >= WORTH_A_LOOK and c.heading in draft.spare("words")
    ]
    if types or not is_sure:
        why = f"Is every row a failure? Say what they are, or name the column that tells. {why[0].upper()}{why[1:]}"
        why += "".join(f". {shown(c.heading.text)} holds {c.heading.examples}" for c in types[:2])
    draft.mapping.constants["work_type"] = meaning
    draft.assessments["work_type"] = Assessment(Sureness.LIKELY if is_sure and not types else Sureness.OPEN, why)


def _meaning(draft: Draft, name: str, rows: int, sense: SiteSense) -> tuple[str, str, bool]:
    """The meaning, why, and whether that is very likely right."""
    text = draft.first("description")
    told = {sort: share * text.filled for sort, share in sense.tells(text).items()} if text else {}
    faults, renewals = told.get("fault", 0), told.get("renewal", 0)
    routine = told.get("routine", 0) + told.get("project", 0)
    if _is_calendar(draft, rows):
        return "ignore", "nearly every machine has a row on every day, as in a table of shifts", False
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|\d+", " ", name.rpartition("/")[2])
    suggested = suggested_meanings(words)
    for meaning in ("replacement", "overhaul"):
        if meaning in suggested and "failure" not in suggested:
            return meaning, "the file's name suggests it", faults < TOO_MUCH_ROUTINE
    if routine > TOO_MUCH_ROUTINE:
        why = f"{percent(routine)} of its texts tell of routine work, and {percent(faults)} of faults"
        return "replacement" if routine > 5 * faults else "failure", why, False
    if "failure" in suggested or _says_failure(words):
        return "failure", "the file's name suggests failures", True
    if said := next((h for h in draft.headings if _says_failure(h.text) and h.filled >= PLAINLY), None):
        return "failure", f"the heading {shown(said.text)} suggests failures", True
    if faults >= PLAINLY:
        return "failure", f"{percent(faults)} of its texts tell of faults", True
    if "preventive" in suggested and draft.first("component") and not text:
        return "replacement", "the file's name suggests planned work, and each row names a component", True
    if renewals >= PLAINLY and not draft.first("downtime_hours"):
        return "replacement", f"{percent(renewals)} of its texts tell of a replacement", False
    return (
        "failure",
        f"{percent(faults)} of its texts tell of faults" if faults else "nothing says that anything broke",
        False,
    )


def _is_calendar(draft: Draft, rows: int) -> bool:
    """Whether rows are there for every machine and day, and most have nothing that tells of an event."""
    asset, day, downtime = map(draft.first, ("asset_id", "reported_at", "downtime_hours"))
    stopped = sum(map(bool, downtime.numbers)) / len(downtime.numbers) if downtime and downtime.numbers else 0
    if not (asset and day) or max(stopped, *map(draft.filled, ("description", "failure_mode", "component"))) >= PLAINLY:
        return False
    dates = list(filter(None, day.moments))
    days = (max(dates) - min(dates)).days + 1 if dates else 0
    return days >= FEWEST_DAYS and rows >= WORKING_DAYS * days * len(asset.counts)


def _says_failure(text: str) -> bool:
    """A stop or an outage may have any cause."""
    return "failure" in suggested_by(text) and not re.search(r"(?i)stoppage|outage|issue[ds]", text)
