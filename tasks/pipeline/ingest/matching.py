"""Matching a file's headings to the columns of one kind of input."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from wearout.tasks.foundations.kinds import KINDS, TIME, Kind
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.pipeline.ingest.column_checks import (
    fits,
    holds_clocks,
    is_maximo,
    is_passed_through,
    means_something_else,
    names_parts,
    not_ticked,
)
from wearout.tasks.pipeline.ingest.date_parts import find_date_parts
from wearout.tasks.pipeline.ingest.dates import is_date, read_clock
from wearout.tasks.pipeline.ingest.forms import has_units_only, without_look_alikes
from wearout.tasks.pipeline.ingest.headings import Heading, aliases, location_keys
from wearout.tasks.pipeline.ingest.mapping import ColumnMapping, Combined
from wearout.tasks.pipeline.ingest.numerals import STOP_UNITS, read_numeral
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.words import key, one_line, reference, shown, standard_word, word_set

_WHEN = re.compile(r"datetime|date|time|datum|uhrzeit|zeit|(?:on|at|am|um)$")


def map_columns(kind: Kind, headings: list[Heading], options: Options) -> ColumnMapping:
    """Match headings one by one: the settings first, then Wearout's own names, then other systems' names."""
    return _Matcher(kind, headings, options).match()


class _Matcher:
    def __init__(self, kind: Kind, headings: list[Heading], options: Options) -> None:
        self.kind, self.headings, self.options = kind, headings, options
        self.is_maximo = is_maximo(headings)
        self.types = KINDS[kind].columns
        self.keys = {name for heading in headings for name in heading.keys}
        source = options.source
        constants = {column: text for column, text in source.constants.items() if column in self.types}
        sheet = options.sheet or "{sheet}"
        self.mapping = ColumnMapping(
            kind, constants={c: text.replace("{sheet}", sheet) for c, text in constants.items()}
        )
        self.settled = set(source.columns)
        """Columns that no further heading may add to."""

    def match(self) -> ColumnMapping:
        is_orders = self.kind == "work_orders"
        # In a file made for Wearout, a vaguely named column is one of those that are allowed and ignored.
        is_own_format = (is_orders or self.kind == "assets") and self.keys >= set(map(key, KINDS[self.kind].required))
        if KINDS[self.kind].answers:
            # A form shows much beside what is to be filled in, so only exact headings count.
            self._take_settings()
            self.headings = without_look_alikes(self.kind, self.headings)
            self._take_own_names(is_foreign=False)
            if "age_unit" in self.types and (unit := self._find("age_unit", ["unit"], has_units_only)):
                self.mapping.columns.setdefault("age_unit", []).insert(0, (unit,))
            return self.mapping
        self._take_settings()
        self._take_own_names(is_foreign=is_orders and not is_own_format)
        self.settled |= self.mapping.constants.keys()
        for column in self._open():
            self._take(column, aliases(self.kind, column, "names"), not_ticked(self.types[column]), certain=True)
        if is_orders:
            self._take_flags()
            self._take_cost_parts()
        if not is_own_format:
            self._take_date_parts()
            self._take_loose_names()
        self._take_stand_ins()
        if "site_id" in self._open() and self.is_maximo:
            self._take("site_id", ["Site"])
        if is_orders:
            self._take_planned_flag()
            self._take_other_date()
            if not is_own_format:
                self._take_timed_downtime()
            self.mapping.downtime_unit = unit_column(self.mapping.first("downtime_hours"), self.headings)
            self._take_status_description()
            self._take_phase()
        elif self.kind == "assets":
            self._take_finer_class()
        for column, choices in self.mapping.columns.items():
            if self.types[column] == TIME:
                choices[:] = [self._with_clock(choice) for choice in choices]
        if is_orders and not is_own_format:
            self._take_end_clock()
        return self.mapping

    def _take_own_names(self, *, is_foreign: bool) -> None:
        """Another system's "Asset ID" or "Description" is like its other headings, and may have a stand-in."""
        site = self.options.settings.headings.get(self.kind, {})
        for column in self._open():
            if self._take(column, site.get(column, []), certain=True):
                self.settled.add(column)
                continue
            is_ours = "_" in column and any(heading.text == column for heading in self.headings)
            over = [] if is_ours else aliases(self.kind, column, "over")
            if self._take(column, over, lambda found: bool(found.values), certain=True):
                continue
            if is_foreign:
                self._take(column, aliases(self.kind, column, "first"), lambda found: bool(found.values), certain=True)
            taken = self._take(column, [column], certain=True)
            if taken and (not is_foreign or "_" in self.mapping.columns[column][-1][0].text):
                self.settled.add(column)

    def _take_loose_names(self) -> None:
        for column in self._open():
            if not self._take(column, aliases(self.kind, column, "loose"), fits(column, self.types[column], self.keys)):
                self._take(column, aliases(self.kind, column, "repeating"), names_parts)
            elif more := self._find(column, aliases(self.kind, column, "joined"), lambda h: h.is_wording):
                self.mapping.columns[column][0] += (more,)

    def _take_date_parts(self) -> None:
        dated = [column for column in KINDS[self.kind].required if self.types[column] == TIME]
        if dated and dated[0] in self._open() and (parts := find_date_parts(self.headings)):
            whole_dates = (h for h in self.headings if h not in parts and h.mostly(is_date) and "date" in h.hints)
            if not any(whole_dates):
                self.mapping.columns[dated[0]] = [parts]

    def _take_timed_downtime(self) -> None:
        """Such as `Breakdown Minutes`, or `Line stopped (h)`."""
        timed = [
            heading.text
            for heading in self.headings
            if heading.unit in STOP_UNITS and heading.hints & {"downtime", "planned", "cost", "effort"} == {"downtime"}
        ]
        if "downtime_hours" in self._open():
            self._take("downtime_hours", timed, lambda heading: heading.mostly(read_numeral), certain=True)

    def _take_status_description(self) -> None:
        """A Maximo site may rename its statuses, and the description then says what each means."""
        status = self.mapping.first("status")
        words = self._find("status", ["status_description"], lambda heading: bool(heading.values))
        if status and words and status.keys == ("status",) and "status" not in self.options.source.columns:
            self.mapping.columns["status"] = [(status, words)]

    def _take_phase(self) -> None:
        """SAP's services may give only the phase, and then its number stands for a status."""
        if "status" in self._open():
            self._take("status", list(reference("headings")["phases"]), lambda heading: bool(heading.values))

    def _take_end_clock(self) -> None:
        """A log with one date, and the times at which the stop began and ended."""
        start = self.mapping.columns.get("reported_at", [()])[0]
        if "completed_at" in self._open() and len(start) in (2, 4):
            spare = [h for h in self.headings if h.index not in self.mapping.used and h.values and holds_clocks(h)]
            if end := next((h for h in spare if "end" in h.hints and h.hints.isdisjoint({"duration", "work"})), None):
                self.mapping.columns["completed_at"] = [(*start[:-1], end)]

    def _open(self) -> list[str]:
        return [column for column in self.types if column not in self.settled and column not in self.mapping.columns]

    def _take_settings(self) -> None:
        for column, given in self.options.source.columns.items():
            texts = [text for text in ([given] if isinstance(given, str) else given) if text]
            choices = [self._named(column, text) for text in texts] if column in self.types else []
            if choices and all(choices):
                self.mapping.columns[column] = choices
                self.mapping.certain.add(column)
        if (name := self.options.source.classes_from) and (found := self._named("classes_from", name)):
            self.mapping.classes_from = found[0]
        if self.kind == "inspections":
            names = self.options.source.parameters or []
            self.mapping.parameters = [heading for name in names for heading in self._named("parameters", name)]

    def _named(self, column: str, text: str) -> Combined:
        found = [self._exactly(text)] if self._exactly(text) else [self._exactly(part) for part in text.split(" + ")]
        if all(found):
            return tuple(filter(None, found))
        nearest = nearest_names(text, [heading.text for heading in self.headings])
        advice = f" (is it {shown(nearest[0])}?)" if nearest else ""
        self.mapping.absent.append(f"{shown(text)}, which the settings give for {column}{advice}")
        return ()

    def _exactly(self, text: str) -> Heading | None:
        same = [heading for heading in self.headings if heading.text == one_line(text)]
        alike = [heading for heading in self.headings if key(text) and key(heading.text) == key(text)]
        return next(iter(same + alike), None)

    def _find(self, column: str, names: Iterable[str], test: Callable[[Heading], bool] | None = None) -> Heading | None:
        for name in filter(self.keys.__contains__, _keys_of(tuple(names))):
            free = [h for h in self.headings if name in h.keys and h.index not in self.mapping.used]
            found = [h for h in free if (not test or test(h)) and not means_something_else(column, h, self.headings)]
            if self.types[column] == TIME:
                found = [heading for heading in found if not heading.mostly(read_clock)]
            if len(found) > 1:
                return self._choose(column, found)
            if found:
                return found[0]
        return None

    def _choose(self, column: str, found: list[Heading]) -> Heading:
        """SAP calls the order's text, the equipment's and the location's all "Description"."""
        if column == "description":
            asset = {key(name) for name in ["asset_id", *aliases(self.kind, "asset_id", "names")]}
            asset |= location_keys(self.kind)
            is_register = self.kind == "assets"
            after_asset = {heading.index + 1 for heading in self.headings if asset & set(heading.keys)}
            chosen = max(
                found, key=lambda heading: (len(set(heading.values)), (heading.index in after_asset) == is_register)
            )
        else:
            chosen = next((heading for heading in found if heading.values), found[0])
        if len({heading.samples for heading in found}) > 1:
            names = " and ".join(shown(heading.text) for heading in found)
            self.mapping.notes.append(f"{names} could each be {column}; {shown(chosen.text)} was taken.")
        return chosen

    def _take(
        self, column: str, names: list[str], test: Callable[[Heading], bool] | None = None, *, certain: bool = False
    ) -> bool:
        heading = self._find(column, names, test)
        if heading:
            self.mapping.columns.setdefault(column, []).append((heading,))
            if certain:
                self.mapping.certain.add(column)
        return heading is not None

    def _take_flags(self) -> None:
        """A mark for a breakdown, or for a step of another order, says more than the order's type."""
        if "work_type" in self.settled:
            return
        special, columns = reference("headings")["special"], self.mapping.columns
        if flag := self._find("work_type", special["breakdown"], lambda heading: heading.is_flag):
            columns.setdefault("work_type", []).insert(0, (flag,))
            self.mapping.certain.add("work_type")
        if "work_type" in columns and (flag := self._find("work_type", special["job_step"], lambda h: h.is_flag)):
            columns["work_type"].insert(0, (flag,))

    def _take_planned_flag(self) -> None:
        if "work_type" in self._open():
            names = reference("headings")["special"]["planned"]
            self._take("work_type", names, lambda heading: heading.is_flag and bool(heading.values))

    def _take_finer_class(self) -> None:
        given = self.mapping.first("asset_class")
        if "asset_class" in self.settled or (given and not word_set("broad_classes") >= set(map(key, given.values))):
            return
        if finer := self._find("asset_class", aliases(self.kind, "asset_class", "finer"), lambda h: bool(h.values)):
            self.mapping.columns.setdefault("asset_class", []).insert(0, (finer,))

    def _take_cost_parts(self) -> None:
        parts = tuple(filter(None, (self._find("cost", names) for names in aliases(self.kind, "cost", "parts"))))
        if parts and "cost" not in self.settled:
            self.mapping.columns.setdefault("cost", []).append(parts)

    def _take_stand_ins(self) -> None:
        for column, sql_type in self.types.items():
            # A register's rows are assets, so a location stands in only where there is no other identifier.
            if column in self.settled or (self.kind == "assets" and column in self.mapping.columns):
                continue
            for names in aliases(self.kind, column, "otherwise"):
                self._take(column, names, fits(column, sql_type, self.keys), certain=column == "completed_at")
        assets = self.mapping.columns.get("asset_id", [])
        if len(assets) == 2 and "asset_id" not in self.settled and not self.is_maximo:
            del assets[2 - is_passed_through(assets[1][0], assets[0][0]) :]
        location = self.mapping.columns.get("location")
        if location and "asset_id" in self._open() and location[0][0].is_one_of("sap_assets"):
            self.mapping.columns["asset_id"] = list(location)

    def _take_other_date(self) -> None:
        if "reported_at" not in self._open():
            return
        plans = aliases(self.kind, "reported_at", "plans")
        if completed := self.mapping.columns.get("completed_at"):
            self.mapping.columns["reported_at"] = list(completed)
            self._take("reported_at", plans)
            self.mapping.notes.append("There is no date of reporting, so the date of completion stands in.")
        elif self._take("reported_at", plans, certain=True):
            self.mapping.notes.append("The only date is a planned one, so it stands in for the date of reporting.")
        else:
            self._take("reported_at", ["Time"], fits("reported_at", TIME, self.keys))

    def _with_clock(self, choice: Combined) -> Combined:
        day = choice[-1]
        if len(choice) not in (1, 3) or (len(choice) == 3 and choice != find_date_parts(self.headings)):
            return choice
        if day.mostly(lambda value: re.search(r"[1-9]\d?:\d\d|:[0-5][1-9]|:[1-5]0", value)):
            return choice
        listed = {
            key(name)
            for pair in reference("headings")["clocks"]
            if set(map(key, pair["dates"])) & ({"date"} if len(choice) == 3 else set(day.keys))
            for name in pair["times"]
        }
        stems = {_WHEN.sub("", name) for name in day.keys}
        for heading in sorted(self.headings, key=lambda other: (other.index < day.index, other.index)):
            own_stems = {_WHEN.sub("", name) for name in heading.keys}
            beside = heading.index == day.index + 1 and (own_stems == {""} or "uhrzeit" in key(heading.text))
            paired = listed & set(heading.keys) or stems & own_stems or beside
            if paired and heading is not day and holds_clocks(heading):
                return (*choice, heading)
        return choice


@lru_cache(maxsize=1024)
def _keys_of(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(key, names))


def unit_column(downtime: Heading | None, headings: list[Heading]) -> Heading | None:
    """The column that gives the unit of each row's downtime: of several, the next after it."""
    if downtime is None or downtime.unit:
        return None
    named = (heading for heading in headings if heading.is_one_of("downtime_units"))
    found = [h for h in named if h.mostly(lambda value: standard_word("units", value) in STOP_UNITS)]
    return min(found, key=lambda heading: (heading.index < downtime.index, heading.index), default=None)
