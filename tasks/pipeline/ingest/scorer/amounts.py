"""Which columns give the downtime and the cost, and in what unit the downtime is written."""

from dataclasses import replace
from functools import partial
from statistics import median

from wearout.tasks.pipeline.ingest.column_checks import is_amount, means_something_else
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.matching import unit_column
from wearout.tasks.pipeline.ingest.numerals import STOP_UNITS, currency, read_numeral
from wearout.tasks.pipeline.ingest.profile import FEWEST_TO_JUDGE, MOST
from wearout.tasks.pipeline.ingest.scorer.draft import REFUTED, Assessment, Draft, Role, Signs, Sureness, signs
from wearout.tasks.pipeline.ingest.scorer.times import is_duration, spans_of
from wearout.tasks.pipeline.ingest.words import shown

UNITS = ("hours", "minutes", "seconds", "days")
_NO_DOWNTIME = {"planned", "effort", "cost", "money", "meter", "number", "type", "person", "quantity", "status", "rate"}
_NO_COST = {"planned", "organisation", "number", "downtime", "loss", "rate", "type", "fuel", "quantity", "duration"}
_LONGEST_USUAL_STOP_HOURS = 15


def settle_downtime(draft: Draft) -> None:
    spans = spans_of(draft)
    question = 'Which column gives the time for which the machine was down ("" for none)?'
    draft.settle(Role("downtime_hours", ("number", "clock"), partial(_weigh_downtime, spans), question, _in_step))
    settle_downtime_unit(draft)


def _weigh_downtime(spans: list[float | None], draft: Draft, heading: Heading) -> Signs:
    hints, is_known = heading.hints, draft.is_known("downtime_hours", heading)
    if heading.counts.total() >= FEWEST_TO_JUDGE and heading.share(is_amount) < MOST:
        return {"much of it is no duration": REFUTED}
    has_unit = heading.unit in UNITS or (heading.sort == "clock" and is_duration(heading))
    if not is_known:
        if hints & _NO_DOWNTIME or heading.is_tag or means_something_else("downtime_hours", heading, draft.headings):
            return {"it is another figure": REFUTED}
        if heading.sort == "clock" and not is_duration(heading):
            return {"it is a time of day": REFUTED}
    is_code = heading.sort != "clock" and all(len(value) == 1 for value in heading.counts) and len(heading.counts) <= 4
    if is_code and not has_unit and not draft.is_certain("downtime_hours", heading) and "duration" not in hints:
        return {"it is a code": REFUTED}
    # An order that stays open for days says nothing of how long the machine stood.
    is_span = _unit_from_spans(heading, spans) not in (None, "days") and median(filter(None, spans)) < 24
    return signs(
        (draft.is_certain("downtime_hours", heading), "its heading is a known one", 2),
        (is_known or "downtime" in hints, "its heading suggests it", 4.5 if "downtime" in hints else 4),
        (not is_known and "downtime" not in hints and "loss" in hints, "its heading speaks of lost time", 3),
        (not is_known and hints.isdisjoint({"downtime", "loss"}) and "duration" in hints, "it is a duration", 2.2),
        (hints & {"failure", "work"} and (has_unit or "duration" in hints), "", 1),
        (has_unit, "it is in a unit of time", 1.2 if hints - {"date"} or heading.unit == "days" else 2),
        (is_span, "it is the time from start to end", 4),
        (not any(heading.numbers) and not is_known, "it is always 0", -3),
        (True, "", -max(MOST - heading.filled, 0) / 2 * (not is_known) * (not hints & {"downtime", "loss"})),
    )


def _in_step(best: Heading, rival: Heading) -> bool:
    """Whether two columns are one figure, perhaps in different units, or only the first is named as downtime."""
    if "downtime" in best.hints - rival.hints:
        return True
    ratios = [a / b for a, b in zip(best.numbers, rival.numbers, strict=True) if a and b]
    usual = median(ratios or [0])
    return not ratios or sum(abs(ratio - usual) <= 0.05 * usual for ratio in ratios) >= MOST * len(ratios)


def settle_downtime_unit(draft: Draft) -> None:
    """The unit of downtime that is written as a bare number."""
    column = draft.first("downtime_hours")
    draft.mapping.downtime_unit = unit_column(column, draft.headings)
    if column is None or column.sort != "number" or draft.mapping.downtime_unit or draft.options.source.downtime_unit:
        return
    if not any(column.numbers) or column.share(lambda v: (n := read_numeral(v)) and n.label) >= 0.5:
        return
    stated, timed = column.unit, _unit_from_spans(column, spans_of(draft))
    asked = f"In what unit is {shown(column.text)}: {', '.join(UNITS)}? It holds {column.examples}"
    amounts = [number for number in column.numbers if number]
    is_whole, usual = all(map(float.is_integer, amounts)), column.usual_number
    if stated in STOP_UNITS and timed in (None, stated):
        return
    if timed and stated in STOP_UNITS:
        unit, assessment = (
            timed,
            Assessment(Sureness.OPEN, f"{asked}. Its heading says {stated}, and the times say {timed}"),
        )
    elif timed:
        unit, assessment = timed, Assessment(Sureness.LIKELY, "that fits the times of start and end")
    elif any(heading.is_one_of("sap") for heading in draft.headings) and usual < 100:
        unit, assessment = "hours", Assessment(Sureness.LIKELY, "SAP gives it in hours")
    elif not is_whole and 0.2 <= usual < _LONGEST_USUAL_STOP_HOURS:
        unit, assessment = "hours", Assessment(Sureness.LIKELY, f"it holds small fractions, such as {column.examples}")
    else:
        unit = "days" if usual < 0.2 else "hours" if usual < _LONGEST_USUAL_STOP_HOURS or not is_whole else "minutes"
        assessment = Assessment(Sureness.OPEN, asked)
    draft.settings["downtime_unit"], draft.assessments["downtime_unit"] = unit, assessment


def _unit_from_spans(column: Heading, spans: list[float | None]) -> str | None:
    pairs = [(number, span) for number, span in zip(column.numbers, spans, strict=False) if number and span]
    for unit in UNITS if len(pairs) >= 3 else ():
        if sum(abs(number * STOP_UNITS[unit] / span - 1) < 0.1 for number, span in pairs) >= 0.6 * len(pairs):
            return unit
    return None


def settle_cost(draft: Draft) -> None:
    """Costs of labour, parts and the like are added up where no column gives their total."""
    parts = draft.choices("cost")[0] if draft.choices("cost") and "cost" not in draft.mapping.certain else ()
    rivals = draft.settle(replace(COST, margin=3) if parts else COST)
    best = draft.first("cost")
    together = [h for h in dict.fromkeys([*parts, *([best] if best else []), *rivals]) if "cost" in h.hints]
    if rivals and len(together) > 1 and not any("total" in heading.hints for heading in together):
        draft.take("cost", [tuple(together)], Sureness.OPEN, draft.assessments["cost"].why)


def _weigh_cost(draft: Draft, heading: Heading) -> Signs:
    hints, is_known = heading.hints, draft.is_known("cost", heading)
    if not is_known and (hints & _NO_COST or (heading.is_tag and "cost" not in hints) or not any(heading.numbers)):
        return {"it is another figure": REFUTED}
    in_money = currency(heading.remark) or heading.share(lambda v: (n := read_numeral(v)) and currency(n.label)) >= MOST
    return signs(
        (draft.is_certain("cost", heading), "its heading is a known one", 6),
        (is_known or "cost" in hints, "its heading suggests it", 4 + is_known),
        ("cost" not in hints and "money" in hints, "its heading speaks of money", 2.5),
        (in_money and "cost" not in hints, "it is in money", 3),
        ("total" in hints, "it is a total", 1.9),
    )


COST = Role(
    "cost",
    ("number",),
    _weigh_cost,
    'Which column gives what each job cost ("" for none)?',
    lambda best, rival: best.numbers == rival.numbers,
    spelt=({"cost"}, {"work", "order", "total"}),
)
