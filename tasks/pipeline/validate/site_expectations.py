"""A site's own expectations, and what follows when one fails."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.expectations import SiteExpectation
from wearout.tasks.foundations.text import row_list
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.validate.frames import frame_for
from wearout.tasks.pipeline.validate.library import alone_and_quiet, library
from wearout.tasks.pipeline.validate.marking import mark_rows
from wearout.tasks.pipeline.validate.rules import Rule
from wearout.tasks.pipeline.validate.running import as_json, error_in, make_expectation, validate_frame

ROWS_NAMED = 5


@dataclass(frozen=True)
class Outcome:
    result: dict[str, Any]
    note: str | None = None
    """What failed, where that is not critical."""


def check_expectations(settings: Settings) -> None:
    """Refuse a site's expectations that Great Expectations does not accept, whether or not a file needs them yet."""
    for expectation in settings.expectations:
        _build(expectation)


def expectations_for(sheet: Sheet, settings: Settings) -> list[SiteExpectation]:
    return [
        own
        for own in settings.expectations
        if own.kind == sheet.kind and fnmatchcase(sheet.source_file.lower(), own.files.lower() + "*")
    ]


def run_expectation(db: Connection, sheet: Sheet, own: SiteExpectation, timezone: str) -> Outcome:
    """A critical expectation on each row sets the failing rows aside. One on the whole sheet refuses it."""
    frame = frame_for(db, sheet, own, timezone)
    try:
        outcome = validate_frame(frame, sheet.kind, [_build(own)])
    except library().exceptions.GreatExpectationsError as refusal:
        raise _cannot_run(own, sheet, str(refusal)) from None
    (result,) = outcome.results
    error, failing, success = error_in(result), result.result.get("unexpected_index_list"), result.success
    observed = f"with {_observed(result.result)} observed"
    published = as_json(outcome, sheet, len(frame))
    if success and not error:
        return Outcome(published)
    if own.level != "critical":
        how = f"since it cannot run ({error})" if error else _in_rows(db, sheet, own, failing) if failing else observed
        note = f"site's expectation {own.rule} failed, {how}. Nothing was set aside for it"
        note += f"; {own.message.rstrip('.')}." if own.message else "."
        return Outcome(published, f"Warning: the {note}" if own.level == "warning" else f"The {note}")
    if error:
        raise _cannot_run(own, sheet, error)
    if failing is None:
        raise WearoutError(
            f"{sheet.source_file}: the site's expectation {own.rule} failed, {observed}. "
            f"{own.message or 'Export the file again, or change the expectation in wearout.toml.'}"
        )
    mark_rows(db, sheet, _rule(own), failing, timezone, by=_row_key(own))
    return Outcome(published)


def _observed(details: dict[str, Any]) -> Any:
    """An expectation on a column's distinct values gives only those that it did not expect."""
    value = details.get("observed_value")
    return details.get("partial_unexpected_list") or "nothing" if value is None else value


def _cannot_run(own: SiteExpectation, sheet: Sheet, cause: str) -> UsageError:
    return UsageError(
        f"wearout.toml, expectation {own.rule}: it cannot run on {sheet.source_file} ({cause.rstrip('.')}). "
        "Correct it, or keep it to other files with `files`."
    )


def _row_key(own: SiteExpectation) -> str:
    return "source_row" if own.columns == "export" else "rowid"


def _in_rows(db: Connection, sheet: Sheet, own: SiteExpectation, failing: list[int]) -> str:
    listed = f"select distinct source_row from {sheet.table} where {_row_key(own)} in (select unnest(?)) order by 1"
    rows = db.execute(listed, [sorted(map(int, failing))[:ROWS_NAMED]]).fetchall()
    return f"in {row_list([row for (row,) in rows], of=len(failing))}"


def _rule(own: SiteExpectation) -> Rule:
    """In a rule's cause, a column's name in braces stands for its value."""
    if own.columns == "export":
        values = ", ".join(own.columns_named).replace("{", "{{").replace("}", "}}")
    else:
        values = ", ".join(f"{column} ({{{column}}})" for column in own.columns_named)
    fix = (own.message or "correct it, or change the expectation in wearout.toml").rstrip(".")
    return Rule(own.rule, f"{values or 'the row'} fails the site's {own.type}", fix)


def _build(own: SiteExpectation) -> Any:
    where, columns = f"wearout.toml, expectation {own.rule}", KINDS[own.kind].columns
    known = library().expectations.registry.list_registered_expectation_implementations()
    if own.type not in known:
        nearest = nearest_names(own.type, known, cutoff=0)[0]
        raise UsageError(f"{where}: Great Expectations has no such type. Did you mean {nearest}?")
    for column in own.columns_named:
        if own.columns != "export" and column not in columns:
            raise UsageError(
                f"{where}: {own.kind} has no {column}. Use one of {', '.join(columns)}; or, for the export's own "
                'headings, set columns = "export".'
            )
    meta = own.kwargs.get("meta") or {}
    try:
        with alone_and_quiet():
            return make_expectation(own.type, own.kwargs | {"severity": own.level, "meta": meta | {"rule": own.rule}})
    except Exception as error:  # Expectations raise several unrelated types for a bad argument.
        raise UsageError(f"{where}: correct its kwargs ({' '.join(str(error).split())}).") from None
