"""Running Great Expectations on a sheet: the built-in suite, and the site's own expectations."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from typing import TYPE_CHECKING, Any

from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.validate.checks import NOT_NULL, Check
from wearout.tasks.pipeline.validate.library import start_early
from wearout.tasks.pipeline.validate.marking import mark_conflicts, mark_rows, to_check
from wearout.tasks.pipeline.validate.rules import Rule, rules_for
from wearout.tasks.pipeline.validate.running import as_json, error_in, make_expectation, validate_frame
from wearout.tasks.pipeline.validate.site_expectations import check_expectations, expectations_for, run_expectation

if TYPE_CHECKING:
    import pyarrow as pa

__all__ = ["Validation", "check_expectations", "start_early", "validate_sheet"]

BATCH_ROWS = 1_000_000


@dataclass(frozen=True)
class Validation:
    """The rules that a sheet was held to, and Great Expectations' own results as JSON."""

    rules: list[str]
    results: list[dict[str, Any]]
    notes: list[str]
    """On the site's expectations that failed and set nothing aside."""


def validate_sheet(db: Connection, sheet: Sheet, settings: Settings, unseen: str = "true") -> Validation:
    """Mark the rows that fail. The built-in suite looks only at those that meet the SQL condition `unseen`."""
    rules = rules_for(sheet.kind)
    own = expectations_for(sheet, settings)
    results = _run_built_in(db, sheet, rules, unseen, settings.site.timezone)
    mark_conflicts(db, sheet)
    outcomes = [run_expectation(db, sheet, expectation, settings.site.timezone) for expectation in own]
    return Validation(
        list(dict.fromkeys([rule.name for rule in rules] + [each.rule for each in own if each.level == "critical"])),
        results + [outcome.result for outcome in outcomes],
        [outcome.note for outcome in outcomes if outcome.note],
    )


def _run_built_in(
    db: Connection, sheet: Sheet, rules: tuple[Rule, ...], unseen: str, timezone: str
) -> list[dict[str, Any]]:
    checks = _applicable(db, sheet, rules)
    columns = ", ".join(dict.fromkeys(f"{name} as {identifier(name)}" for _, check in checks for name in check.columns))
    rows = db.sql(f"select rowid as row_id, {columns} from {sheet.table} where {to_check(sheet)} and ({unseen})")
    results: list[dict[str, Any]] = []
    failed: dict[str, list[int]] = {rule.name: [] for rule in rules}
    for batch in _batches(rows.to_arrow_reader(BATCH_ROWS)):
        suite = [make_expectation(check.type, check.kwargs | {"meta": {"rule": rule.name}}) for rule, check in checks]
        outcome = validate_frame(batch.to_pandas(strings_to_categorical=True), sheet.kind, suite)
        for result in outcome.results:
            if error := error_in(result):
                raise RuntimeError(f"Great Expectations could not check {sheet.source_file}: {error}")
            failed[result.expectation_config.meta["rule"]] += result.result["unexpected_index_list"]
        results.append(as_json(outcome, sheet, batch.num_rows))
    for rule in rules:
        mark_rows(db, sheet, rule, failed[rule.name], timezone)
    return results


def _batches(reader: "pa.RecordBatchReader") -> "Iterator[pa.Table]":
    """About BATCH_ROWS at a time. DuckDB hands over far fewer, and each validation has a large fixed cost."""
    import pyarrow as pa

    for first in reader:
        parts = [first]
        while sum(map(len, parts)) < BATCH_ROWS and (part := next(reader, None)) is not None:
            parts.append(part)
        yield pa.Table.from_batches(parts)


def _applicable(db: Connection, sheet: Sheet, rules: tuple[Rule, ...]) -> list[tuple[Rule, Check]]:
    """The checks that some row could fail: most pass a column that is all blank."""
    checks = [(rule, check) for rule in rules for check in rule.checks]
    columns = list({column for _, check in checks if check.type != NOT_NULL for column in check.columns})
    [counts] = db.execute(f"select {', '.join(f'count({column})' for column in columns)} from {sheet.table}").fetchall()
    filled = set(compress(columns, counts))
    return [(rule, check) for rule, check in checks if check.type == NOT_NULL or filled.issuperset(check.columns)]
