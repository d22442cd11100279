"""What a sound row looks like, for each kind of input."""

from dataclasses import dataclass

from wearout.tasks.foundations.kinds import CONSEQUENCES, KINDS, STRUCTURES, TERM_KINDS, WORK_TYPES, Kind
from wearout.tasks.foundations.units import METER_UNITS
from wearout.tasks.pipeline.validate.checks import Check, between, either_not_null, greater, in_set, not_null

EXPORT_AGAIN = "correct it in the CMMS and export again"
EDIT_FILE = "correct it in the file"
INTERVAL_UNITS = (*METER_UNITS, "days", "weeks", "months", "years")
LARGEST_NUMBER = 1e30
SHORTEST_INTERVAL = 0.01
LARGEST_COUNT = 1e9
_INTERVAL = '("interval")'  # The bare word is SQL's own.


@dataclass(frozen=True)
class Rule:
    """A row that fails any of the checks is set aside. In `cause`, `{column}` stands for the row's value."""

    name: str
    cause: str
    fix: str
    checks: tuple[Check, ...] = ()


def _present(column: str, fix: str) -> Rule:
    return Rule(
        f"missing_{column}", f"{column} is blank", fix, (not_null(_INTERVAL if column == "interval" else column),)
    )


def _one_of(column: str, allowed: tuple[str, ...]) -> Rule:
    cause = f"{column} ({{{column}}}) is not known"
    return Rule(f"unknown_{column}", cause, f"use one of {', '.join(allowed)}", (in_set(column, allowed),))


def _in_order(name: str, earlier: str, later: str) -> Rule:
    cause = f"{later} ({{{later}}}) is before {earlier} ({{{earlier}}})"
    return Rule(name, cause, EXPORT_AGAIN, (greater(later, earlier, or_equal=True),))


def _possible(column: str, wanted: str, fix: str, *checks: Check) -> Rule:
    return Rule(f"impossible_{column}", f"{column} ({{{column}}}) is not {wanted}", fix, checks)


def _real_date(column: str, fix: str, earliest: int = 1950) -> Rule:
    return _possible(column, f"between the years {earliest} and 2200", fix, between(f"year({column})", earliest, 2200))


def _within(column: str, low: float, high: float, wanted: str, fix: str, *, above_low: bool = False) -> Rule:
    return _possible(column, wanted, fix, between(column, low, high, above_low=above_low))


def _up_to_age(column: str, wanted: str, *, or_equal: bool) -> Rule:
    checks = between(column, 0, LARGEST_NUMBER), greater("age", column, or_equal=or_equal)
    return _possible(column, f"{wanted} age ({{age}})", EDIT_FILE, *checks)


def _amount(column: str, fix: str) -> Rule:
    return _within(column, 0, LARGEST_NUMBER, "a possible amount of 0 or more", fix)


def _interval(fix: str) -> Rule:
    check = between(_INTERVAL, SHORTEST_INTERVAL, LARGEST_NUMBER)
    return _possible("interval", f"a possible interval of {SHORTEST_INTERVAL} or more", fix, check)


def _whole(column: str) -> Rule:
    checks = between(column, 1, LARGEST_COUNT), greater(f"floor({column})", column, or_equal=True)
    return _possible(column, f"a whole number from 1 to {LARGEST_COUNT:,.0f}", EDIT_FILE, *checks)


_VALUE_RULES: dict[Kind, tuple[Rule, ...]] = {
    "assets": (
        _real_date("installed_at", EXPORT_AGAIN, earliest=1901),
        _in_order("retired_before_installed", "installed_at", "retired_at"),
        _within("operating_hours_per_year", 0, 8784, "between 0 and the 8,784 hours of a leap year", EXPORT_AGAIN),
        _amount("downtime_cost_per_hour", EXPORT_AGAIN),
    ),
    "work_orders": (
        _real_date("reported_at", EXPORT_AGAIN),
        _in_order("completed_before_reported", "reported_at", "completed_at"),
        _amount("downtime_hours", EXPORT_AGAIN),
        _within("cost", -1e15, 1e15, "a possible cost", EXPORT_AGAIN),
    ),
    "inspections": (
        _real_date("inspected_at", EDIT_FILE),
        Rule("no_result", "there is no value or finding", "add one", (either_not_null("finding", "value"),)),
        _one_of("finding", ("ok", "fault")),
        _within("value", -LARGEST_NUMBER, LARGEST_NUMBER, "a possible reading", EDIT_FILE),
    ),
    "meters": (_real_date("read_at", EXPORT_AGAIN), _amount("reading", EXPORT_AGAIN), _one_of("unit", METER_UNITS)),
    "lifetimes": (
        _within("age", 0, LARGEST_NUMBER, "a possible age above 0", EDIT_FILE, above_low=True),
        _up_to_age("entry_age", "from 0 up to, but below,", or_equal=False),
        _up_to_age("age_lower", "between 0 and", or_equal=True),
        _whole("count"),
    ),
    "systems": (_one_of("structure", STRUCTURES), _whole("required"), _whole("crews")),
    "decisions": (
        _one_of("decision", ("approve", "reject")),
        _one_of("consequence", CONSEQUENCES),
        _interval(EDIT_FILE),
        _one_of("age_unit", INTERVAL_UNITS),
        _amount("planned_cost", EDIT_FILE),
        _amount("failure_cost", EDIT_FILE),
    ),
    "corrections": (_one_of("work_type", WORK_TYPES),),
    "glossary": (_one_of("term_kind", TERM_KINDS), _one_of("work_type", WORK_TYPES)),
    "plans": (
        Rule(
            "no_asset", "there is no asset_id or asset_class", "add one", (either_not_null("asset_id", "asset_class"),)
        ),
        _interval(EXPORT_AGAIN),
        _one_of("unit", INTERVAL_UNITS),
    ),
    "stock": (
        _within("quantity_per_job", 0, 1e6, "above 0 and at most a million", EDIT_FILE, above_low=True),
        _amount("unit_cost", EDIT_FILE),
        _within("lead_time_days", 0, 3650, "between 0 and 3,650 days", EDIT_FILE),
        _within("on_hand", 0, LARGEST_COUNT, "a possible quantity of 0 or more", EDIT_FILE),
        _within("on_order", 0, LARGEST_COUNT, "a possible quantity of 0 or more", EDIT_FILE),
    ),
}


def rules_for(kind: Kind) -> tuple[Rule, ...]:
    """The rules of a kind. A row that breaks several is set aside for the first."""
    fix = EXPORT_AGAIN if kind in ("assets", "work_orders", "meters") else EDIT_FILE
    # A registered asset with a blank class is kept, as `unclassified`. A decision may give costs only.
    may_be_blank = {("assets", "asset_class"), ("decisions", "decision"), ("corrections", "renews")}
    required = [column for column in KINDS[kind].required if (kind, column) not in may_be_blank]
    return (*(_present(column, fix) for column in required), *_VALUE_RULES[kind])
