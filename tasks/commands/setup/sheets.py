"""Judging the tables together: sheets that only list parts, sum up the records, or repeat them."""

from wearout.tasks.commands.setup.entries import Entry, Line
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.figures import percent
from wearout.tasks.pipeline.ingest import Sheet
from wearout.tasks.pipeline.ingest.profile import MOST
from wearout.tasks.pipeline.ingest.scorer.draft import Sureness
from wearout.tasks.pipeline.ingest.words import shown

SMALL_SHARE = 0.2
"""A doubtful sheet with fewer rows than this share of the main one's is not worth a question."""
ALIKE_HEADINGS = 0.7


def skip_side_sheets(drafted: list[Entry], entries: list[Entry]) -> None:
    """Leave out the tables that stand beside the records."""
    for entry in drafted:
        if jobs := next((other for other in entries if _lists_parts_of(entry, other)), None):
            why = f"it lists the parts of the orders in {shown(jobs.table.source_file)}. Their cost is left out"
            _skip(entry, why, is_sure=True)
    for entry in drafted:
        usable = [other for other in entries if other.file is entry.file and other.is_usable]
        main = max(
            usable,
            key=lambda other: other.table.size * (1 if other.undecided & {"kind", "asset_id"} else 5),
            default=None,
        )
        if main is None or entry is main or entry.is_skipped:
            continue
        if not entry.is_usable:
            # One sheet that lacks a column would have its whole workbook refused.
            lacks = f"no column gives {' or '.join(entry.missing)}" if entry.missing else "it holds no records"
            _skip(entry, lacks, is_sure=True)
        elif not are_alike(entry, main) and (entry.undecided & {"kind", "asset_id", "work_type"} or _is_ragged(entry)):
            is_small = entry.table.size < SMALL_SHARE * main.table.size or _is_ragged(entry)
            _skip(entry, f"it is unlike the records in {shown(main.sheet or '')}, and doubtful", is_sure=is_small)


def are_alike(entry: Entry, other: Entry) -> bool:
    """Whether two tables are of one kind, with much the same headings."""
    own, theirs = set(entry.table.headings), set(other.table.headings)
    return entry.kind == other.kind and len(own & theirs) >= ALIKE_HEADINGS * max(len(own), len(theirs))


def _is_ragged(entry: Entry) -> bool:
    """Whether its asset is mostly blank or many filled columns have no heading, as among pivot tables."""
    if entry.draft is None:
        return False
    filled = [heading for heading in entry.draft.headings if heading.values]
    is_blank = entry.first("asset_id") is not None and entry.draft.filled("asset_id") < 1 / 3
    return is_blank or 0.25 * len(filled) < sum(not heading.keys for heading in filled) < len(filled)


def _lists_parts_of(entry: Entry, jobs: Entry) -> bool:
    numbers = jobs.first("work_order_id")
    if entry is jobs or numbers is None or not jobs.first("asset_id") or entry.draft is None or are_alike(entry, jobs):
        return False
    headings = entry.draft.headings
    same = (h for h in headings if h.text == numbers.text or h is entry.first("work_order_id"))
    is_linked = any(h.variety < numbers.variety and not numbers.counts.keys().isdisjoint(h.counts) for h in same)
    return is_linked and any(heading.hints & {"quantity", "component"} for heading in headings)


def skip_repeats(db: Connection, read: list[tuple[Entry, Sheet]]) -> None:
    """Leave out each sheet of orders that larger ones repeat. Between files, an order's number tells that already."""
    orders = [(entry, sheet) for entry, sheet in read if sheet.kind == "work_orders"]
    kept: list[tuple[Entry, Sheet]] = []
    for entry, sheet in sorted(orders, key=lambda pair: (not pair[0].is_settled, -pair[0].table.size)):
        is_numbered = "work_order_id" in sheet.headings
        others = [
            (e, s) for e, s in kept if e.file is entry.file or not (is_numbered and "work_order_id" in s.headings)
        ]
        if others and not entry.is_settled and (share := _shared(db, sheet, others, "asset_id, reported_at")) >= MOST:
            same = _shared(db, sheet, others, "asset_id, reported_at, work_type, description, cost, downtime_hours")
            figures = _shared(db, sheet, others, "asset_id, reported_at, work_order_id, cost, downtime_hours")
            has_figures = not sheet.headings.keys().isdisjoint({"work_order_id", "cost", "downtime_hours"})
            is_in_file = any(other.file is entry.file for other, _ in others)
            if is_in_file or (same < MOST and _shared(db, sheet, others, "asset_id, reported_at, work_type") >= MOST):
                names = " or ".join(shown(other.table.source_file) for other, _ in others[:3])
                why = f"{percent(share)} of its rows have the asset and date of a row in {names}"
                if same >= MOST or figures >= MOST or not has_figures:
                    _skip(entry, why, is_sure=same == 1 or (has_figures and figures == 1))
                    continue
        # Two reports of the same orders may date them differently, and would count as their steps.
        twins = [(e, s) for e, s in others if is_numbered and "work_order_id" in s.headings and not are_alike(entry, e)]
        if twins and not entry.is_settled and (share := _shared(db, sheet, twins, "asset_id, work_order_id")) >= MOST:
            _skip(
                entry,
                f"{percent(share)} of its rows have the asset and number of an order in another sheet",
                is_sure=False,
            )
            continue
        kept.append((entry, sheet))


def _shared(db: Connection, sheet: Sheet, others: list[tuple[Entry, Sheet]], columns: str) -> float:
    """The share of a sheet's sound rows that another has too, in these columns."""
    theirs = " union all ".join(f"select hash({columns}) from {other.table}" for _, other in others)
    [(share,)] = db.execute(
        f"select avg((hash({columns}) in ({theirs}))::integer) from {sheet.table} where reported_at is not null"
    ).fetchall()
    return float(share or 0)


def _skip(entry: Entry, why: str, *, is_sure: bool) -> None:
    question = f"Leave {shown(entry.sheet or entry.file.name)} out? It seems so, as {why}"
    entry.extra["skip",] = Line(True, Sureness.LIKELY, why) if is_sure else Line(True, Sureness.OPEN, question)
    entry.why_skipped = why
