"""Judging a table as a whole: which kind it is, where its headings leave a doubt or its values belie them."""

import re
from dataclasses import dataclass, field

from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.pipeline.ingest.column_checks import counts_rows
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.mapping import ColumnMapping
from wearout.tasks.pipeline.ingest.matching import map_columns
from wearout.tasks.pipeline.ingest.numerals import is_measure
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.profile import FEWEST_TO_JUDGE, MOST
from wearout.tasks.pipeline.ingest.scorer.amounts import COST
from wearout.tasks.pipeline.ingest.scorer.assets import ASSET, CLASS, RETIREMENT, settle_asset
from wearout.tasks.pipeline.ingest.scorer.draft import (
    CONVINCING,
    PLAUSIBLE,
    Assessment,
    Draft,
    Role,
    Sense,
    Signs,
    Sureness,
    hinted,
    says_so,
    signs,
)
from wearout.tasks.pipeline.ingest.scorer.times import settle_date
from wearout.tasks.pipeline.ingest.scorer.work import STATUS, TYPE, settle_log
from wearout.tasks.pipeline.ingest.verdicts import verdict_of

WEIGHED_KINDS: tuple[Kind, ...] = ("work_orders", "inspections", "meters", "assets")
_SPELT_OUT: dict[Kind, tuple[Role, ...]] = {"work_orders": (STATUS, TYPE, ASSET, COST), "assets": (RETIREMENT,)}
_NO_READING = {"cost", "money", "downtime", "duration", "number", "order", "organisation", "priority", "effort"}
_MARGIN = 1.5
_GAUGE = re.compile(r"[01]|0[.,]\d+|[1-8]/[248]")


def take_sure_matches(mapping: ColumnMapping, headings: list[Heading], options: Options) -> None:
    """Fill the roles that a heading spells out and its values bear out, unless the settings list the columns."""
    if options.source.columns or is_own_format(mapping.kind, headings):
        return
    for role in _SPELT_OUT.get(mapping.kind, ()):
        spare = (heading for heading in headings if heading.index not in mapping.used)
        if role.column not in mapping.columns and any(says_so(role, heading) for heading in spare):
            draft = Draft(ColumnMapping(mapping.kind, dict(mapping.columns)), headings, options)
            draft.settle(role)
            if draft.assessments.get(role.column, Assessment(Sureness.OPEN)).sureness == Sureness.SURE:
                mapping.columns[role.column] = draft.choices(role.column)


def is_own_format(kind: Kind, headings: list[Heading]) -> bool:
    """Whether a table was made for Wearout, so that its other columns are ignored."""
    return set(KINDS[kind].required) <= {heading.text for heading in headings}


@dataclass
class Table:
    """A table's columns, with the kind that its known headings give, if any."""

    name: str
    headings: list[Heading]
    options: Options
    recognised: ColumnMapping | None = None
    sense: Sense = field(default_factory=Sense)
    drafts: dict[Kind, Draft] = field(default_factory=dict)

    def draft(self, kind: Kind) -> Draft:
        """Its best reading as one kind."""
        if kind not in self.drafts:
            mapping = map_columns(kind, self.headings, self.options)
            draft = self.drafts[kind] = Draft(mapping, self.headings, self.options, self.sense)
            {"work_orders": settle_log, "assets": _settle_register}.get(kind, _settle_readings)(draft)
        return self.drafts[kind]

    def best_draft(self) -> Draft | None:
        """None where the table is like no kind."""
        known = self.recognised
        is_final = known and (known.kind not in WEIGHED_KINDS and (known.marks or not known.missing))
        if known and (is_final or is_own_format(known.kind, self.headings)):
            return Draft(known, self.headings, self.options)
        if kind := self.options.source.kind:
            mapping = known or ColumnMapping(kind)
            return self.draft(kind) if kind in WEIGHED_KINDS else Draft(mapping, self.headings, self.options)
        weighed = {kind: self._weigh(kind) for kind in WEIGHED_KINDS}
        scores = {kind: sum(found.values()) for kind, found in weighed.items()}
        best, second = sorted(scores, key=lambda kind: -scores[kind])[:2]
        if scores[best] < PLAUSIBLE:
            return None
        draft, why = self.draft(best), "; ".join(s for s, weight in weighed[best].items() if s and weight > 0)
        # Whether a log with no sign of faults holds failures is asked of its rows.
        is_weak = scores[best] < CONVINCING and best != "work_orders"
        codes = self.draft("work_orders").first("work_type")
        has_failures = codes and 0 < codes.share(lambda value: self.sense.work(value) == "failure") < 1
        is_weak = is_weak or (best != "work_orders" and bool(has_failures))
        is_weak = is_weak or (best in ("inspections", "meters") and self._prices_work())
        if is_weak or (scores[second] >= PLAUSIBLE and scores[best] - scores[second] < _MARGIN):
            asked = f"What does it hold: {', '.join(WEIGHED_KINDS)}? It looks most like {best}: {why}"
            draft.assessments["kind"] = Assessment(Sureness.OPEN, asked)
        elif not (known and known.kind == best and known.marks):
            draft.assessments["kind"] = Assessment(Sureness.LIKELY, why)
        return draft

    def _weigh(self, kind: Kind) -> Signs:
        known = self.recognised if self.recognised and self.recognised.kind == kind else None
        weigh = {"work_orders": self._as_log, "assets": self._as_register}.get(kind)
        found = weigh() if weigh else _as_readings(self.draft(kind))
        if found and not weigh and self._prices_work():
            found["it gives the cost or downtime of work"] = -2
        marks = len(known.marks) if known and found else 0
        return found | signs((known and found, "its headings fit", 1 + min(marks, 3) * (1 + (kind != "work_orders"))))

    def _prices_work(self) -> bool:
        """Whether rows have a text, and a cost or a downtime. A wide log has more numbers than many an inspection."""
        log = self.draft("work_orders")
        has_price = log.first("cost") or log.first("downtime_hours")
        return bool(has_price) and log.filled("description") >= 0.5 and not _buys_fuel(self.headings)

    def _as_log(self) -> Signs:
        log = self.draft("work_orders")
        asset, text, codes = (log.first(column) for column in ("asset_id", "description", "work_type"))
        told = log.sense.tells(text) if text else {}
        work = sum(told.get(sort, 0) for sort in ("fault", "renewal", "routine")) * (text.filled if text else 0)
        says_failure = any("failure" in suggested_by(name) for name in [self.name, *(h.text for h in self.headings)])
        assessment = log.assessments.get("work_type", Assessment(Sureness.SURE))
        is_by_values = codes is not None and codes.share(log.sense.work) >= 0.4
        has_types = (
            is_by_values or "work_type" in log.mapping.certain or (codes and assessment.why and assessment.sureness)
        )
        of_work = signs(
            (has_types, "it names sorts of work", 3),
            (says_failure, "it speaks of failures", 1.5),
            (log.first("downtime_hours"), "it gives downtime", 1.5),
            (work >= 0.25, "its texts tell of faults or work", 2),
            (work < 0.25 <= told.get("fault", 0) + told.get("renewal", 0), "its few texts tell of work", 1.5),
            (log.first("component") or log.first("failure_mode"), "it names parts or faults", 0.5),
            (log.first("completed_at") or log.first("cost"), "", 0.5),
        )
        is_repeated = asset is not None and (asset.variety < 0.95 or len(asset.counts) < FEWEST_TO_JUDGE)
        if not log.choices("reported_at"):
            is_marked = self.recognised and self.recognised.kind == "work_orders"
            return of_work | {"": 1} if is_marked or (is_repeated and work >= 0.25) else {}
        if asset is None:
            return of_work
        is_fuel = _buys_fuel(self.headings) and not has_types and not says_failure
        return of_work | signs(
            (True, "each row has an asset and a date", 2),
            (is_fuel, "it speaks of fuel", -2),
            (log.choices("reported_at")[0][0].hints & {"bookkeeping", "installed"}, "its date is the asset's", -2),
        )

    def _as_register(self) -> Signs:
        register = self.draft("assets")
        asset = register.first("asset_id")
        if asset is None or asset.variety < (MOST if self.recognised and self.recognised.kind == "assets" else 1):
            return {}
        if asset.hints.isdisjoint({"asset", "serial"}) and not (self.recognised and self.recognised.kind == "assets"):
            return {}
        has_nameplate = any(heading.is_one_of("nameplate") for heading in self.headings)
        is_many = len(asset.counts) >= FEWEST_TO_JUDGE
        return signs(
            (True, "it lists each asset once", 2 if is_many else 1),
            (register.first("asset_class") or has_nameplate, "it says what each asset is", 2),
            (register.first("installed_at") or register.first("retired_at"), "it gives dates of service", 1),
            (any({"failure", "downtime"} & heading.hints for heading in self.headings), "it sums up failures", -2),
        )


def _buys_fuel(headings: list[Heading]) -> bool:
    """A workshop notes how full the tank is, as 0.25 or 3/8, and that is no purchase."""
    fuels = (heading for heading in headings if "fuel" in heading.hints)
    return any(heading.share(_GAUGE.fullmatch) < MOST for heading in fuels)


def _settle_register(draft: Draft) -> None:
    settle_asset(draft)
    for role in (
        CLASS,
        hinted("installed_at", "installed", "date"),
        RETIREMENT,
        hinted("status", "status", "words", unless={"person", "organisation", "place"}),
        hinted("description", "name", "words", unless={"person", "organisation"}),
    ):
        draft.settle(role)


def _settle_readings(draft: Draft) -> None:
    is_meter = draft.mapping.kind == "meters"
    settle_date(draft, "read_at" if is_meter else "inspected_at")
    settle_asset(draft)
    if is_meter:
        draft.settle(Role("reading", ("number",), _weigh_counter))
        reading = draft.first("reading")
        if reading and not reading.unit and not draft.first("unit") and "odom" in reading.text.casefold():
            draft.mapping.constants["unit"] = "km"
            draft.assessments["unit"] = Assessment(Sureness.LIKELY, "an odometer counts km or miles")
        return
    for role in (hinted("component", "component", "words"), hinted("position", "point", "words")):
        draft.settle(role)
    draft.settle(hinted("parameter", "parameter", "words"))
    if draft.mapping.parameters:
        return
    if draft.first("parameter"):
        numbers = [heading for heading in _measured(draft) if heading.sort == "number"]
        if len(numbers) == 1 and not draft.first("value"):
            draft.take("value", [(numbers[0],)], Sureness.LIKELY, "it is the only column of numbers")
        return
    for column in ("value", "finding"):
        draft.mapping.columns.pop(column, None)
    draft.mapping.parameters = _measured(draft)
    if draft.mapping.parameters:
        draft.settings["parameters"] = [heading.text for heading in draft.mapping.parameters]
        draft.assessments["parameters"] = Assessment(Sureness.LIKELY, "each is a column of readings or verdicts")


def _measured(draft: Draft) -> list[Heading]:
    """The spare columns of readings, and those of verdicts on them."""
    asset = draft.first("asset_id")

    def is_measured(heading: Heading) -> bool:
        if heading.sort == "words":
            return heading.is_label and heading.share(lambda value: verdict_of(draft.options, value)) >= 0.3
        is_other = heading.hints & _NO_READING or heading.is_one_of("not_parameters") or heading.is_one_of("asides")
        # A reading that is nearly always 0 keeps to one value too.
        is_nameplate = asset is not None and "0" not in heading.counts and heading.kept_to(asset.samples) == 1
        return bool(heading.keys) and not is_other and not is_nameplate and not counts_rows(heading)

    return [heading for heading in draft.spare("number", "words") if is_measured(heading)]


def _weigh_counter(draft: Draft, heading: Heading) -> Signs:
    """A worsening reading rises too, but not into the hundreds."""
    asset = draft.first("asset_id")
    rises = heading.rises_within(asset, draft.first("read_at")) if asset else 0
    is_counter = rises >= 0.9 and heading.usual_number >= 300 and heading.hints.isdisjoint(_NO_READING)
    return signs(
        (draft.is_known("reading", heading), "", CONVINCING),
        (is_counter and len(heading.counts) > 2, "it only rises within each asset", CONVINCING - 0.5),
        (is_counter and ("meter" in heading.hints or heading.unit), "its heading suggests it", 2),
        (len(draft.spare("number")) == 1, "", 0.5),
    )


def _as_readings(draft: Draft) -> Signs:
    if draft.mapping.missing:
        return {"": 0.1} if draft.mapping.marks else {}
    if reading := draft.first("reading"):
        is_fuel = _buys_fuel(draft.headings)
        return signs(
            (True, "each row has an asset, a date and a count", 3.5),
            ("meter" in reading.hints or reading.unit, "", 1),
            (is_fuel, "it speaks of fuel", 2),
            (len(_measured(draft)) > 2 and not is_fuel, "it has other readings", -2),
        )
    columns = draft.mapping.parameters
    has_units = any(is_measure(word) for heading in columns for word in [heading.remark, *heading.text.split()[1:]])
    is_fine = any(heading.share(lambda value: "." in value or "," in value) >= 0.5 for heading in columns)
    return signs(
        (True, "each row has an asset, a date and readings", 3.5 if not columns else min(1 + len(columns) / 2, 8)),
        (has_units or is_fine, "they look like measurements", 1),
        (draft.first("position") or any(heading.sort == "words" for heading in columns), "", 1.5),
        (_buys_fuel(draft.headings) and len(columns) < 8, "it speaks of fuel", -2),
    )
