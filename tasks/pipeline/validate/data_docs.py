"""Data Docs: Great Expectations' own rendering of a run's validations, as one page that needs no network."""

from html import escape
from itertools import groupby
from typing import Any

from wearout.tasks.pipeline.validate.library import alone_and_quiet, library

# Its usual page fetches scripts, styles and a logo from six hosts, so only its sections are used.
PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 15px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem }}
h2 {{ margin-top: 3rem; border-bottom: 2px solid }} h4, h5, h6 {{ font-size: 1rem; margin: 1rem 0 .3rem }}
table {{ border-collapse: collapse; width: 100% }} td table {{ width: auto }}
td, th {{ border-top: 1px solid #ccc; padding: .3rem .6rem; text-align: left; vertical-align: top }}
.badge {{ background: #e8e8e8; border-radius: 3px; padding: 0 .3em }} .text-danger {{ color: #b00020 }}
.fa-check-circle::before {{ content: "Passed "; color: #17692d }} .fa-times::before {{ content: "Failed " }}
.fa-exclamation-triangle::before {{ content: "Error " }} i {{ font-style: normal }}
.tooltiptext, .top, .collapse, [data-toggle="collapse"] {{ display: none }}
</style>
<h1>{title}</h1>
{files}
</html>
"""


def data_docs(validations: list[dict[str, Any]], title: str) -> str:
    """The page for the contents of a validations.json."""
    library()
    from great_expectations.render.renderer import ValidationResultsPageRenderer
    from great_expectations.render.view import DefaultJinjaSectionView

    parts, view = [], DefaultJinjaSectionView()
    with alone_and_quiet():
        for name, of_file in groupby(validations, lambda validation: validation["source_file"]):
            parts.append(f"<h2>{escape(name)}</h2>")
            sections = ValidationResultsPageRenderer().render(_as_one(list(of_file))).sections
            del sections[0].content_blocks[0]  # It links to the suite's page in a whole site of Data Docs.
            for number, section in enumerate(sections, 1):
                parts.append(view.render({"section": section.to_json_dict(), "section_loop": {"index": number}}))
    return PAGE.format(title=escape(title), files="\n".join(parts) or "<p>No rows were validated.</p>")


def _as_one(validations: list[dict[str, Any]]) -> Any:
    """One result for a file, whose batches and whose site's expectations are each validated apart."""
    from great_expectations.core.expectation_validation_result import ExpectationSuiteValidationResultSchema

    results = [
        each | {"result": _escaped(_complete(each["result"]))} for part in validations for each in part["results"]
    ]
    passed = sum(bool(result["success"]) for result in results)
    statistics = {
        "evaluated_expectations": len(results),
        "successful_expectations": passed,
        "unsuccessful_expectations": len(results) - passed,
        "success_percent": 100 * passed / len(results) if results else None,
    }
    name = validations[0]["suite_name"]
    meta = {"run_id": {"run_name": name}, "expectation_suite_name": name, "batch_kwargs": {}}
    whole = {"success": passed == len(results), "results": results, "statistics": statistics}
    return ExpectationSuiteValidationResultSchema().load(whole | {"suite_name": name, "meta": meta})


def _complete(details: dict[str, Any]) -> dict[str, Any]:
    """The renderer fails on a count of distinct values with no percentage, so those are shown as what was observed."""
    if "unexpected_count" in details and "unexpected_percent" not in details:
        return {"observed_value": details.get("partial_unexpected_list") or "as expected"}
    return details


def _escaped(value: Any) -> Any:
    """Great Expectations puts the values that it found into its tables as they are, markup and all."""
    if isinstance(value, dict):
        return {_escaped(name): _escaped(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_escaped(each) for each in value]
    return escape(value, quote=False) if isinstance(value, str) else value
