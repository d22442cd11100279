"""Text that a spreadsheet would run as a formula gets an apostrophe in every CSV that Wearout writes."""

import re

from wearout.tasks.foundations.database import literal

_SIGNS = "-=+@\uff1d\uff0b\uff0d\uff20"
_FORMULA = re.compile(rf"^(\s*[{_SIGNS}]|[\t\r\n])")


def guarded(text: str) -> str:
    return "'" + text if _FORMULA.match(text) else text


def guarded_sql(column: str) -> str:
    return f"case when regexp_matches({column}, {literal(_FORMULA.pattern)}) then '''' || {column} else {column} end"


def may_need_guard_sql(column: str) -> str:
    """A quick test that spares most columns the pattern: white space and all the signs sort within these ranges."""
    return f"{column} < '.' or ({column} >= '=' and {column} < 'A') or {column} >= '\uff0b'"
