"""Expectation suites that a team already has, as Great Expectations saves them."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.settings.expectations import SiteExpectation
from wearout.tasks.foundations.site import Site

MAX_SUITE_BYTES = 10_000_000
ABOUT_REPORTING = ("result_format", "catch_exceptions", "include_config", "batch_id")
"""Arguments that say how a team ran its suite, and nothing about the data."""


def with_suites(site: Site) -> Site:
    """The site with each `suite` in its settings replaced by the expectations in that file."""
    if not any(entry.suite for entry in site.settings.expectations):
        return site
    listed = [
        expectation
        for entry in site.settings.expectations
        for expectation in (_read_suite(site.root / entry.suite, entry) if entry.suite else [entry])
    ]
    return replace(site, settings=site.settings.model_copy(update={"expectations": listed}))


def _read_suite(path: Path, entry: SiteExpectation) -> list[SiteExpectation]:
    try:
        if path.stat().st_size > MAX_SUITE_BYTES:
            raise _unusable(path, f"it is larger than {MAX_SUITE_BYTES // 10**6} MB")
        suite = json.loads(path.read_bytes())
        parameters = suite.get("suite_parameters") or suite.get("evaluation_parameters") or {}
        listed = [_expectation(each, parameters, entry) for each in suite["expectations"]]
    except OSError as error:
        raise _unusable(path, error.strerror) from None
    except ValidationError as error:
        problem = error.errors()[0]
        raise _unusable(path, f"an expectation's {'.'.join(map(str, problem['loc']))}: {problem['msg']}") from None
    except (ValueError, RecursionError) as error:
        raise _unusable(path, f"it is not JSON: {error}") from None
    except (AttributeError, KeyError, TypeError):
        raise _unusable(path, "it has no list of expectations, each with a type and kwargs") from None
    if not listed:
        raise _unusable(path, "it holds no expectation")
    named = {column for each in listed for column in each.columns_named + each.columns_listed}
    columns = entry.columns or ("wearout" if named <= KINDS[entry.kind].columns.keys() else "export")
    return [each.model_copy(update={"columns": columns}) for each in listed]


def _expectation(saved: dict[str, Any], parameters: dict[str, Any], entry: SiteExpectation) -> SiteExpectation:
    """Versions before 1.0 write `expectation_type`. The settings' severity and message go before the suite's."""
    kwargs = {
        name: parameters.get(value.get("$PARAMETER", ""), value) if isinstance(value, dict) else value
        for name, value in saved.get("kwargs", {}).items()
    }
    severity = entry.severity or saved.get("severity") or kwargs.get("severity")
    own = {
        "type": saved["type" if "type" in saved else "expectation_type"],
        "kwargs": {name: value for name, value in kwargs.items() if name not in (*ABOUT_REPORTING, "severity")},
        "severity": severity and severity.strip().lower(),
        "message": entry.message or saved.get("description"),
    }
    return SiteExpectation.model_validate(entry.model_dump(exclude={"suite"}) | own)


def _unusable(path: Path, cause: str | None) -> UsageError:
    return UsageError(
        f"{path} cannot be used as a suite ({cause}). Under [[expectations]] in wearout.toml, name a JSON file that "
        "Great Expectations saved, such as gx/expectations/orders.json."
    )
