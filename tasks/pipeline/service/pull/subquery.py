"""Putting a site's query inside another, where it can only read."""

import re
from collections.abc import Iterator

_TOKEN = re.compile(
    r"""--[^\n]* | /\*.*?\*/ | '(?:[^']|'')*' | "[^"]*" | \[(?:[^\]]|\]\])*\] | [\w@#$.]+ | \S""",
    re.DOTALL | re.VERBOSE,
)


def as_subquery(query: str, dialect: str) -> str:
    """A select of all the query's rows, to which a `where` can be added.

    In a subquery, SQL Server refuses `with`, and `order by` unless it picks rows. The one moves out and the other goes.
    """
    tokens = list(_outer_tokens(query))
    words = [word for word, _ in tokens]
    end = tokens[-1][1] if words[-1:] == [";"] else len(query)
    start = 0
    if dialect == "mssql":
        if "with" in words[:2] and "select" in words:
            start = tokens[words.index("select")][1]
        if "order" in words and {"top", "offset"}.isdisjoint(words):
            end = tokens[words.index("order")][1]
    return f"{query[:start]}select * from (\n{query[start:end].strip().rstrip(';')}\n) pulled"


def _outer_tokens(query: str) -> Iterator[tuple[str, int]]:
    """Each word or sign outside brackets and comments, and where it starts."""
    depth = 0
    for token in _TOKEN.finditer(query):
        depth += (token[0] == "(") - (token[0] == ")")
        if depth == 0 and not token[0].startswith(("--", "/*")):
            yield token[0].lower(), token.start()
