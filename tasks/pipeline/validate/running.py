"""Handing rows to Great Expectations, and reading what it answers."""

from functools import cache
from typing import Any

from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.validate.library import alone_and_quiet, configured_once, library, new_context


def make_expectation(name: str, kwargs: dict[str, Any]) -> Any:
    return library().expectations.registry.get_expectation_impl(name)(**kwargs)


def validate_frame(frame: Any, suite_name: str, expectations: list[Any]) -> Any:
    """Failing rows are named by the frame's column `row_id`."""
    with alone_and_quiet():
        batch = _batch_definition().get_batch({"dataframe": frame.set_index("row_id").rename_axis(None)})
        suite = library().ExpectationSuite(name=suite_name, expectations=expectations)
        with configured_once():
            return batch.validate(
                suite, result_format={"result_format": "COMPLETE", "return_unexpected_index_query": False}
            )


def error_in(result: Any) -> str | None:
    """The message of an exception that Great Expectations caught. It reports these in two shapes."""
    info = result.exception_info or {}
    for entry in [info] if "raised_exception" in info else info.values():
        if entry["raised_exception"]:
            return str(entry["exception_message"])
    return None


def as_json(outcome: Any, sheet: Sheet, rows: int) -> dict[str, Any]:
    # The failing rows themselves are in `quarantine`, under the numbers that an editor shows.
    for result in outcome.results:
        for key in ("unexpected_list", "unexpected_index_list", "partial_unexpected_index_list"):
            result.result.pop(key, None)
    return {"source_file": sheet.source_file, "rows_validated": rows, **outcome.to_json_dict()}


@cache
def _batch_definition() -> Any:
    sheets = new_context().data_sources.add_pandas("inbox").add_dataframe_asset("sheet")
    return sheets.add_batch_definition_whole_dataframe("rows")
