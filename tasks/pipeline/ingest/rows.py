"""From a table of text cells to the typed rows of its kind."""

from fnmatch import fnmatchcase

from wearout.tasks.foundations.database import identifier, literal
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.kinds import FLAG, KINDS, NUMBER, TEXT, TIME
from wearout.tasks.pipeline.ingest.attributes import attributes_sql
from wearout.tasks.pipeline.ingest.completions import accept_late_entries, clocks_of_one_day, completion_sql
from wearout.tasks.pipeline.ingest.date_columns import DateColumns
from wearout.tasks.pipeline.ingest.dates import read_moment
from wearout.tasks.pipeline.ingest.forms import unit_in_cell
from wearout.tasks.pipeline.ingest.grid import Grid, Layout
from wearout.tasks.pipeline.ingest.locations import is_location_sql
from wearout.tasks.pipeline.ingest.mapping import Combined
from wearout.tasks.pipeline.ingest.number_columns import UNREADABLE_COST, NumberColumns
from wearout.tasks.pipeline.ingest.numerals import read_numeral
from wearout.tasks.pipeline.ingest.query import Query, Value, any_problem, first_of
from wearout.tasks.pipeline.ingest.staging import fresh_name
from wearout.tasks.pipeline.ingest.text_columns import WORD_TABLES, failed_value, text_value, yes_or_no_value
from wearout.tasks.pipeline.ingest.verdicts import verdicts
from wearout.tasks.pipeline.ingest.wide_inspections import one_row_per_reading
from wearout.tasks.pipeline.ingest.words import is_blank, read_failed, shown, standard_word

_RULES = {TIME: "unreadable_date", NUMBER: "unreadable_number", FLAG: "unreadable_flag", TEXT: "damaged_identifier"}


class TypedRows:
    """Works out how each column reads; `create` then makes the table in one pass."""

    def __init__(self, query: Query, grid: Grid, layout: Layout, day_first: bool | None) -> None:
        self.query, self.grid, self.layout, self.mapping = query, grid, layout, layout.mapping
        self.types = KINDS[self.mapping.kind].columns
        self._choices: dict[str, list[str]] = {}
        self.dates = DateColumns(query, grid, layout, day_first)
        numeric = [
            (column, heading)
            for column, choices in self.mapping.columns.items()
            if self.types[column] == NUMBER
            for choice in choices
            for heading in choice
        ]
        numeric += [("value", heading) for heading in self.mapping.parameters]
        has_units = not self.mapping.columns.keys().isdisjoint({"unit", "age_unit"})
        self.numbers = NumberColumns(query, grid, numeric, has_units=has_units)
        self.numbers.is_form = bool(KINDS[self.mapping.kind].answers)
        if self.numbers.is_form and (interval := self.mapping.first("interval")):
            self.numbers.age_unit = interval.unit  # A unit in one cell says nothing of the others.
        if codes := self.mapping.first("work_type"):
            self.numbers.type_codes = {code for code in codes.values if not is_blank(code)}

    def create(self) -> str:
        """The name of a new table of `source_row`, the kind's columns, `rule` and `message`."""
        values = {column: self._column(column) for column in self.types}
        if (cost := values.get("cost")) and cost.problem:
            problem = f"nullif({cost.problem}, {literal(UNREADABLE_COST)})"
            values["cost"] = Value(f"case when {cost.problem} is null then {cost.sql} end", problem)
        for column in KINDS[self.mapping.kind].details:
            if (detail := values[column]).problem:
                values[column] = Value(f"case when {detail.problem} is null then {detail.sql} end")
        if self.numbers.is_form and (interval := self.mapping.first("interval")):
            labels = {each.text: each.numeral.label for each in self.numbers.odd[interval.index] if each.numeral}
            values["age_unit"] = first_of([Value(unit_in_cell(interval, labels)), values["age_unit"]])
        if (counter := self.mapping.first("reading")) and counter.is_one_of("si_counters"):
            values["reading"] = self.numbers.from_si(values["reading"], counter, values["unit"])
        if self.query.options.source.classes and {"asset_id", "asset_class"} <= values.keys():
            values["asset_class"] = self._with_classes(values["asset_class"])
        if clocks := clocks_of_one_day(self.mapping):
            given = " and ".join(f"regexp_matches(c{clock.index}, '\\d')" for clock in clocks)
            end = values["completed_at"]
            values["completed_at"] = Value(f"case when {given} then {end.sql} end", end.problem)
        if reading := self.mapping.first("value"):
            spelt = [spelling.text for spelling in self.numbers.odd[reading.index]]
            written, _ = verdicts(self.query, f"c{reading.index}", spelt)
            values["finding"] = Value(f"coalesce({values['finding'].sql}, {written})")
        elif (finding := self.mapping.first("finding")) and (grade := verdicts(self.query, f"c{finding.index}")[1]):
            values["value"] = Value(grade)
        if self.mapping.parameters:
            values |= one_row_per_reading(self.query, self.numbers, self.mapping.parameters)
        problems = {column: value.problem for column, value in values.items() if value.problem}
        read = [f"({value.sql})::{self.types[column]} as {identifier(column)}" for column, value in values.items()]
        read += [f"{problem} as problem_{column}" for column, problem in problems.items()]
        rules = [f"when problem_{column} is not null then '{_RULES[self.types[column]]}'" for column in problems]
        kept = [identifier(column) for column in self.types]
        if {"reported_at", "completed_at"} <= self.mapping.columns.keys():
            kept[list(self.types).index("completed_at")] = (
                f"{completion_sql(self.mapping, self.query.options.timezone)} as completed_at"
            )
        if self.mapping.kind == "assets":
            read.append(f"{attributes_sql(self.query, self.grid, self.layout)} as attributes")
            kept.append("attributes")
        if self.mapping.kind in ("assets", "work_orders"):
            read.append(f"{is_location_sql(self.layout, self._choices['asset_id'])} as is_location")
            kept.append("is_location")
        table = fresh_name("sheet")
        self.query.db.execute(
            f"""create table {table} as
            with read as (
                select source_row, fault_rule, fault_message, {", ".join(read)}
                from ({self.query.cells}) {" ".join(self.query.joins)}
            )
            select source_row, {", ".join(kept)},
                case when fault_rule is not null then fault_rule {" ".join(rules)} end as rule,
                coalesce({", ".join(["fault_message", *(f"problem_{column}" for column in problems)])}) as message
            from read
            {"order by source_row, parameter" if self.mapping.parameters else ""}"""
        )
        self._leave_out_rows_that_say_nothing(table)
        if {"reported_at", "completed_at"} <= self.mapping.columns.keys():
            accept_late_entries(self.query, table)
        return table

    def _leave_out_rows_that_say_nothing(self, table: str) -> None:
        if answers := KINDS[self.mapping.kind].answers:
            unanswered = " and ".join(f"{identifier(column)} is null" for column in answers)
            is_empty, why = f"{unanswered} and rule is null", "nothing is filled in"
        elif self.mapping.kind == "plans":
            is_empty, why = '"interval" = 0', "the interval is 0, as in a plan that only a meter or an event sets off"
        else:
            return
        [(count,)] = self.query.db.execute(f"delete from {table} where {is_empty}").fetchall()
        if count:
            self.query.notes.append(f"Left out {counted(count, 'row')} in which {why}.")

    def _with_classes(self, given: Value) -> Value:
        """The class that the file gives, or else that of the first pattern in the settings that fits."""
        heading = self.mapping.classes_from or self.mapping.first("asset_id")
        if heading is None:
            return given
        patterns = [(pattern.casefold(), name) for pattern, name in self.query.options.source.classes.items()]
        cell = f"c{heading.index}"
        rows = [
            (text, next((name for pattern, name in patterns if fnmatchcase(text.casefold(), pattern)), None))
            for text, _, _ in self.query.spellings(cell)
        ]
        return first_of([given, Value(f"{self.query.join(cell, {'class': 'VARCHAR'}, rows)}.class")])

    def _column(self, column: str) -> Value:
        choices = self.mapping.columns.get(column, [])
        values = [self._combined(column, choice, choice is choices[-1]) for choice in choices]
        self._choices[column] = [value.sql for value in values]
        if column in self.mapping.constants:
            values.append(Value(self._constant(column, self.mapping.constants[column])))
        elif column in ("unit", "age_unit") and self.numbers.age_unit:
            values.append(Value(literal(self.numbers.age_unit)))
        elif column == "unit" and self.mapping.kind != "plans":
            values.append(Value("'hours'"))
        elif column == "failed" and not choices:
            values.append(Value("true"))
        return first_of(values) if values else Value("null")

    def _combined(self, column: str, choice: Combined, is_last: bool) -> Value:
        sql_type = self.types[column]
        if sql_type == TIME:
            return self.dates.value(choice)
        if sql_type == FLAG:
            return (failed_value if column == "failed" else yes_or_no_value)(self.query, choice[0])
        if sql_type == NUMBER:
            units = self.mapping.downtime_unit if column == "downtime_hours" else None
            parts = [self.numbers.value(column, heading) for heading in choice]
            if units and not self.query.options.source.downtime_unit:
                parts = [self.numbers.in_hours(part, units) for part in parts]
            total = " + ".join(f"coalesce({part.sql}, 0)" for part in parts)
            together = f"case when coalesce({', '.join(p.sql for p in parts)}) is not null then round({total}, 9) end"
        else:
            parts = [text_value(self.query, self.layout, column, heading, is_last=is_last) for heading in choice]
            together = f"nullif(concat_ws(' ', {', '.join(part.sql for part in parts)}), '')"
        return parts[0] if len(parts) == 1 else Value(together, any_problem(parts))

    def _constant(self, column: str, text: str) -> str:
        sql_type, text = self.types[column], text.strip()
        if sql_type == TEXT:
            word = standard_word(WORD_TABLES[column], text) if column in WORD_TABLES else None
            return literal(word or text) if text else "null"
        if sql_type == NUMBER and (numeral := read_numeral(text)) and numeral.with_point is not None:
            return repr(numeral.with_point)
        if sql_type == FLAG and (failed := read_failed(text)) is not None:
            return str(failed)
        if sql_type == TIME and (moment := read_moment(text)) and moment.day_first and not moment.numeric:
            if moment.offset is not None:
                return f"timestamp '{moment.day_first}' - to_seconds({moment.offset})"
            return f"timezone({literal(self.query.options.timezone)}, timestamp '{moment.day_first}')"
        expected = {NUMBER: "a number", FLAG: "1 or 0", TIME: "a date like 2025-01-31"}[sql_type]
        raise UsageError(f"wearout.toml, sources.constants.{column}: {shown(text)} is not {expected}. Correct it.")
