"""The roles in a log of work, and whether its rows are failures."""

import re

from wearout.tasks.pipeline.ingest.column_checks import counts_rows
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.profile import FEWEST_TO_JUDGE, MOST
from wearout.tasks.pipeline.ingest.scorer.amounts import settle_cost, settle_downtime
from wearout.tasks.pipeline.ingest.scorer.assets import CLASS, settle_asset
from wearout.tasks.pipeline.ingest.scorer.draft import (
    CONVINCING,
    PLAUSIBLE,
    REFUTED,
    Draft,
    Role,
    Signs,
    Sureness,
    hinted,
    signs,
)
from wearout.tasks.pipeline.ingest.scorer.times import settle_completion, settle_date
from wearout.tasks.pipeline.ingest.words import shown, yes_or_no

_NO_TEXT = {"person", "organisation", "status", "priority", "asset", "place", "name", "number", "contact", "component"}
_NO_TYPE = {"person", "priority", "asset", "place", "component", "date", "contact"}
_MOST_STATUSES = 15


def settle_log(draft: Draft) -> None:
    """The roles that the values show best come first, so that their columns are no candidates for the others."""
    draft.settle(STATUS)
    draft.settle(
        TYPE, *(h for h in map(draft.first, ("description", "failure_mode", "downtime_hours")) if h and h.is_label)
    )
    settle_date(draft, "reported_at")
    settle_asset(draft)
    settle_completion(draft)
    _add_cancelling_mark(draft)
    draft.settle(ORDER_NUMBER)
    settle_cost(draft)
    settle_downtime(draft)
    for role in (hinted("priority", "priority", "words", "number", unless={"asset"}), CLASS, TEXT):
        draft.settle(role)
    _add_the_complaint(draft)


def _weigh_status(draft: Draft, heading: Heading) -> Signs:
    hints = heading.hints
    if draft.is_known("status", heading):
        return {"": 3 * CONVINCING}
    if not heading.is_label or heading.is_flag or hints & {"asset", "person", "type", "priority", "organisation"}:
        return {"it is no status of the work": REFUTED}
    done = heading.share(lambda value: len(value.split()) <= 3 and draft.sense.status(value) == "done")
    known = heading.share(draft.sense.status)
    is_named = "status" in hints and 1 < len(heading.counts) <= _MOST_STATUSES
    return signs(
        (is_named, "its heading suggests it", 2.5),
        (is_named and hints & {"order", "work"}, "", 1.5),
        (
            (done >= 0.3 and known >= 0.95) or (done and "status" in hints),
            "it holds statuses",
            2 + 2 * known + done / 2,
        ),
        (heading.filled < 0.5, "it is mostly blank", -2),
    )


def _add_cancelling_mark(draft: Draft) -> None:
    """Archiving cancels a request that was never done, and only puts away one that was."""
    mark = next((heading for heading in draft.spare("flag") if heading.is_one_of("cancelled")), None)
    marked = [at for at, cell in enumerate(mark.samples) if yes_or_no(cell)] if mark else []
    if mark is None or not marked or draft.is_given("status"):
        return
    end, status = draft.first("completed_at"), draft.first("status")
    done = [at for at in marked if (end and end.samples[at]) or (status and _is_done(draft, status.samples[at]))]
    is_archive = mark.text.casefold().startswith("archiv")
    choices = [(mark,), *draft.choices("status")]
    if not is_archive or ((end or status) and not done):
        draft.take("status", choices, Sureness.LIKELY, f"a mark in {shown(mark.text)} cancels the order")
    elif len(done) < MOST * len(marked):
        draft.take(
            "status", choices, Sureness.OPEN, f"Does a mark in {shown(mark.text)} cancel the order? If not, drop it"
        )


def _is_done(draft: Draft, status: str) -> bool:
    return bool(status) and draft.sense.status(status) == "done"


def _weigh_type(draft: Draft, heading: Heading) -> Signs:
    hints, is_known = heading.hints, draft.is_known("work_type", heading)
    if not is_known and _names_maintenance_among_others(heading):
        return {"only some of its rows are put down to maintenance": PLAUSIBLE}
    if not is_known and (not heading.is_label or heading.filled < 0.3 or hints & _NO_TYPE):
        return {"it is no type": REFUTED}
    failures = heading.share(lambda value: draft.sense.work(value) == "failure")
    others = heading.share(lambda value: draft.sense.work(value) == "other")
    trades = heading.share(lambda value: "trade" in suggested_by(value) and not draft.sense.work(value))
    if trades >= (MOST if "failure" in hints or is_known else 0.95):
        return {"it names trades, and no sorts of work": REFUTED}
    if is_known and not heading.is_flag and 0 < draft.filled("work_type") < 0.3:
        return {"its heading is a known one, though it is mostly blank": PLAUSIBLE}
    if draft.is_certain("work_type", heading) or (is_known and heading.is_flag):
        return {"its heading is a known one": 4 * CONVINCING}
    if heading.is_flag:
        is_asked = hints & {"failure", "planned"} and len(heading.counts) > 1 and "downtime" not in hints
        return signs((is_asked, "it says yes or no to a sort of work", PLAUSIBLE + 0.5))
    asset, faults = draft.first("asset_id"), draft.sense.tells(heading).get("fault", 0)
    is_coded = heading.share(lambda value: re.fullmatch(r"(?:PM|Z[A-Z])\d\d?", value)) >= MOST
    is_named = "type" in hints and not hints.isdisjoint({"work", "order"})
    is_class = asset is not None and len(heading.counts) > 1 and heading.follows(asset)
    if is_class and failures + others < MOST and not is_named:
        return {"each asset keeps to one value": REFUTED}
    # Under such a heading stand the causes of stops, of which only some may be breakdowns.
    is_cause = not hints.isdisjoint({"type", "order", "text", "failure", "downtime"}) and len(heading.counts) > 1
    is_varied = heading.counts.total() >= 2 * len(heading.counts)
    return signs(
        (failures + others >= 0.4, "it holds sorts of work", 3 + 2 * (failures + others)),
        (0.02 <= failures + others < 0.4 and others and is_varied, "some of its values are sorts of work", 2),
        (failures and others, "", 1.5),
        (failures and others and failures + others >= 0.95, "", 1.5),
        (is_named or (is_coded and not hints), "its heading or its codes suggest it", 4),
        (is_known, "its heading suggests it", 2),
        (is_cause and trades >= 0.1 and faults < 0.25, "only some of its values are technical", 2.5),
        ("type" in hints and not is_known and "failure" not in hints and faults < 0.25, "", 1),
        (faults >= 0.5 and not failures + others and not is_named, "it names faults", -3),
    )


def _names_maintenance_among_others(heading: Heading) -> bool:
    """As does the column of a log of stops that says which department answers for each."""
    if not (heading.is_label and heading.filled >= MOST and heading.hints >= {"organisation", "person"}):
        return False
    return 0.05 <= heading.share(lambda value: suggested_by(value) & {"work", "trade"}) < MOST


def _sort_alike(best: Heading, rival: Heading) -> bool:
    return best.follows(rival) or rival.follows(best)


def _weigh_order_number(draft: Draft, heading: Heading) -> Signs:
    hints, assets = heading.hints, draft.choices("asset_id")
    if draft.is_known("work_order_id", heading):
        return {"": 3 * CONVINCING}
    if len(heading.counts) < FEWEST_TO_JUDGE or not hints <= {"order", "number", "work", "failure", "filler"}:
        return {"it is no order number": REFUTED}
    is_code = heading.share(lambda value: re.search(r"\d", value) and " " not in value) >= MOST
    is_unique = heading.is_tag and heading.variety == 1 and (hints or heading.sort == "words")
    is_of_one_asset = bool(assets) and all(part.follows(heading) for part in assets[0])
    has_lines = "order" in hints and heading.variety > 0.1 and is_of_one_asset
    return signs(
        (is_code and is_unique and not counts_rows(heading), "no value repeats", CONVINCING),
        (is_code and has_lines and heading.variety < 1, "the lines of one order share it", CONVINCING),
        ("order" in hints, "", 1),
    )


def _weigh_text(draft: Draft, heading: Heading) -> Signs:
    hints, asset = heading.hints, draft.first("asset_id")
    if draft.is_certain("description", heading) and heading.filled >= 0.5:
        return {"": 4 * CONVINCING}
    is_known = draft.is_known("description", heading)
    if not is_known and hints & _NO_TEXT and hints.isdisjoint({"failure"}):
        return {"it is no text about the work": REFUTED}
    told = sum(share for sort, share in draft.sense.tells(heading).items() if sort != "other")
    is_named = (is_known or not hints.isdisjoint({"text", "failure"})) and heading.words >= 1
    if not told and not is_known and asset and len(heading.counts) > 1 and heading.follows(asset):
        return {"it describes the asset": REFUTED}
    return signs(
        (
            is_known or is_named or told >= 0.3 or (heading.words >= 2.5 and not heading.is_constant),
            "it holds texts",
            CONVINCING,
        ),
        (is_known, "", 1),
        (True, "", (3 * told + 2 * is_named + min(heading.words, 6) / 3) * heading.filled * 0.7),
    )


def _add_the_complaint(draft: Draft) -> None:
    """A log may say what was wrong in one column, and what was done in another."""
    given = draft.choices("description")
    if (
        len(given) != 1
        or len(given[0]) != 1
        or draft.is_given("description")
        or given[0][0] is draft.first("work_type")
    ):
        return
    named = [
        heading for heading in draft.spare("words") if heading.hints & {"text", "failure"} and not heading.is_label
    ]
    faults = {heading: draft.sense.tells(heading).get("fault", 0) * heading.filled for heading in [*given[0], *named]}
    best = max(faults, key=faults.__getitem__)
    if faults[best] >= max(0.3, faults[given[0][0]] + 0.1):
        draft.take("description", [(best, *given[0])], Sureness.LIKELY, f"{shown(best.text)} says what was wrong")


STATUS = Role(
    "status",
    ("words",),
    _weigh_status,
    'Which column says whether each job was done, is open or was cancelled ("" for none)?',
    _sort_alike,
    margin=0.5,
    spelt=({"status"}, {"order", "work"}),
)
TYPE = Role(
    "work_type",
    ("words", "flag"),
    _weigh_type,
    "Which column tells failures from other work?",
    _sort_alike,
    spelt=({"type"}, {"order", "work"}),
)
ORDER_NUMBER = Role("work_order_id", ("words", "number"), _weigh_order_number)
TEXT = Role("description", ("words",), _weigh_text)
