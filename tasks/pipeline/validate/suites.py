"""Running Great Expectations on a sheet: the built-in suite, and the site's own expectations."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import pyarrow as pa

from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.expectations import SiteExpectation
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.validate.checks import NOT_NULL, Check
from wearout.tasks.pipeline.validate.library import alone_and_quiet, library, new_context, start_early
from wearout.tasks.pipeline.validate.marking import mark, mark_conflicts, to_check
from wearout.tasks.pipeline.validate.rules import Rule, rules_for

__all__ = ["Validation", "check_expectations", "start_early", "validate_sheet"]

BATCH_ROWS = 1_000_000


@dataclass(frozen=True)
class Validation:
    """The rules that a sheet was held to, and Great Expectations' own results as JSON."""

    rules: list[str]
    results: list[dict[str, Any]]


def validate_sheet(db: Connection, sheet: Sheet, settings: Settings, unseen: str = "true") -> Validation:
    """Mark the rows that fail. The built-in suite looks only at those that meet the SQL condition `unseen`."""
    rules = rules_for(sheet.kind)
    own = [expectation for expectation in settings.expectations if expectation.kind == sheet.kind]
    results = _run_built_in(db, sheet, rules, unseen, settings.site.timezone)
    mark_conflicts(db, sheet)
    results += [_run_own(db, sheet, expectation, settings.site.timezone) for expectation in own]
    return Validation([rule.name for rule in rules] + [_name(expectation) for expectation in own], results)


def check_expectations(settings: Settings) -> None:
    """Refuse a site's expectations that Great Expectations does not accept, whether or not a file needs them yet."""
    for expectation in settings.expectations:
        _build(expectation)


def _run_built_in(
    db: Connection, sheet: Sheet, rules: tuple[Rule, ...], unseen: str, timezone: str
) -> list[dict[str, Any]]:
    checks = [(rule, check) for rule in rules for check in rule.checks if _applies(db, sheet, check)]
    columns = ", ".join(dict.fromkeys(f"{name} as {identifier(name)}" for _, check in checks for name in check.columns))
    rows = db.sql(f"select rowid as row_id, {columns} from {sheet.table} where {to_check(sheet)} and ({unseen})")
    results: list[dict[str, Any]] = []
    failed: dict[str, list[int]] = {rule.name: [] for rule in rules}
    for batch in _batches(rows.to_arrow_reader(BATCH_ROWS)):
        suite = [_expectation(check.type, check.kwargs | {"meta": {"rule": rule.name}}) for rule, check in checks]
        outcome = _validate(batch.to_pandas(strings_to_categorical=True), sheet.kind, suite)
        for result in outcome.results:
            if error := _error(result):
                raise RuntimeError(f"Great Expectations could not check {sheet.source_file}: {error}")
            failed[result.expectation_config.meta["rule"]] += result.result["unexpected_index_list"]
        results.append(_as_json(outcome, sheet, batch.num_rows))
    for rule in rules:
        _mark_rows(db, sheet, rule, failed[rule.name], timezone)
    return results


def _batches(reader: pa.RecordBatchReader) -> Iterator[pa.Table]:
    """About BATCH_ROWS at a time. DuckDB hands over far fewer, and each validation has a large fixed cost."""
    for first in reader:
        parts = [first]
        while sum(map(len, parts)) < BATCH_ROWS and (part := next(reader, None)) is not None:
            parts.append(part)
        yield pa.Table.from_batches(parts)


def _applies(db: Connection, sheet: Sheet, check: Check) -> bool:
    """Whether any row could fail: most checks pass a column that is all blank."""
    return check.type == NOT_NULL or all(
        db.execute(f"select 1 from {sheet.table} where {column} is not null limit 1").fetchall()
        for column in check.columns
    )


def _run_own(db: Connection, sheet: Sheet, own: SiteExpectation, timezone: str) -> dict[str, Any]:
    """An expectation on each row sets the failing rows aside. One on the whole sheet refuses it."""
    columns = _columns_named(own) or list(KINDS[sheet.kind].columns)
    frame = db.execute(
        f"select rowid as row_id, {', '.join(map(identifier, columns))} from {sheet.table} where {to_check(sheet)}"
    ).df()
    outcome = _validate(frame, sheet.kind, [_build(own)])
    (result,) = outcome.results
    if error := _error(result):
        raise UsageError(f"wearout.toml, expectation {_name(own)}: it cannot run on {sheet.source_file} ({error}).")
    failing = result.result.get("unexpected_index_list")
    if failing is None and not result.success:
        raise WearoutError(
            f"{sheet.source_file}: the site's expectation {_name(own)} failed, with "
            f"{result.result.get('observed_value')} observed. "
            f"{own.message or 'Export the file again, or change the expectation in wearout.toml.'}"
        )
    values = ", ".join(f"{column} ({{{column}}})" for column in _columns_named(own)) or "the row"
    fix = (own.message or "correct it, or change the expectation in wearout.toml").rstrip(".")
    rule = Rule(_name(own), f"{values} fails the site's {own.type}", fix)
    _mark_rows(db, sheet, rule, [] if result.success else failing, timezone)
    return _as_json(outcome, sheet, len(frame))


def _name(own: SiteExpectation) -> str:
    return own.name or ":".join([own.type, *_columns_named(own)])


def _columns_named(own: SiteExpectation) -> list[str]:
    named = [own.kwargs[key] for key in ("column", "column_A", "column_B") if key in own.kwargs]
    listed = own.kwargs.get("column_list", [])
    return [str(column) for column in named + (listed if isinstance(listed, list) else [listed])]


def _build(own: SiteExpectation) -> Any:
    where = f"wearout.toml, expectation {_name(own)}"
    known = library().expectations.registry.list_registered_expectation_implementations()
    if own.type not in known:
        nearest = nearest_names(own.type, known, cutoff=0)[0]
        raise UsageError(f"{where}: Great Expectations has no such type. Did you mean {nearest}?")
    for column in _columns_named(own):
        if column not in KINDS[own.kind].columns:
            raise UsageError(f"{where}: {own.kind} has no {column}. Use one of {', '.join(KINDS[own.kind].columns)}.")
    try:
        return _expectation(own.type, own.kwargs)
    except Exception as error:  # Expectations raise several unrelated types for a bad argument.
        raise UsageError(f"{where}: correct its kwargs ({' '.join(str(error).split())}).") from None


def _expectation(name: str, kwargs: dict[str, Any]) -> Any:
    return library().expectations.registry.get_expectation_impl(name)(**kwargs)


def _mark_rows(db: Connection, sheet: Sheet, rule: Rule, row_ids: list[int], timezone: str) -> None:
    if row_ids:
        db.register("failed_rows", pa.table({"row_id": pa.array(row_ids, pa.int64())}))
        mark(db, sheet, rule, "rowid in (select row_id from failed_rows)", timezone)
        db.unregister("failed_rows")


def _validate(frame: Any, kind: str, expectations: list[Any]) -> Any:
    with alone_and_quiet():
        batch = _batch_definition().get_batch({"dataframe": frame.set_index("row_id").rename_axis(None)})
        return batch.validate(
            library().ExpectationSuite(name=kind, expectations=expectations),
            result_format={"result_format": "COMPLETE", "return_unexpected_index_query": False},
        )


def _error(result: Any) -> str | None:
    """The message of an exception that Great Expectations caught. It reports these in two shapes."""
    info = result.exception_info or {}
    for entry in [info] if "raised_exception" in info else info.values():
        if entry["raised_exception"]:
            return str(entry["exception_message"])
    return None


def _as_json(outcome: Any, sheet: Sheet, rows: int) -> dict[str, Any]:
    # The failing rows themselves are in `quarantine`, under the numbers that an editor shows.
    for result in outcome.results:
        for key in ("unexpected_list", "unexpected_index_list", "partial_unexpected_index_list"):
            result.result.pop(key, None)
    return {"source_file": sheet.source_file, "rows_validated": rows, **outcome.to_json_dict()}


@cache
def _batch_definition() -> Any:
    sheets = new_context().data_sources.add_pandas("inbox").add_dataframe_asset("sheet")
    return sheets.add_batch_definition_whole_dataframe("rows")
