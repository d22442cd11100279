"""The views in PostgreSQL. None is ever dropped, so grants and users' own views on them stay."""

import re
from typing import Any

import psycopg
from psycopg.sql import SQL, Identifier, Literal

from wearout.sql import query
from wearout.tasks.foundations.tables.views import INDEXES, VIEWS, View

MARK = "Wearout's view, version"
"""Ends a view's comment. A relation without it is the user's own, and is left alone."""


def add_views(cursor: psycopg.Cursor[Any], schema: str) -> None:
    """Create what is missing or older. Replacing a view waits for its readers, so an ordinary night does nothing."""
    cursor.execute("select set_config('search_path', quote_ident(%s), true)", [schema])
    for view in VIEWS:
        if _is_missing_or_older(cursor, Identifier(schema, view.name), view):
            _define(cursor, schema, view)
    for table, columns in INDEXES.items():
        index = "_".join((table, *columns, "index"))
        owned = "select 1 from pg_class where oid = to_regclass(%s) and pg_has_role(relowner, 'usage')"
        if cursor.execute(f"{owned} and to_regclass(%s) is null", [table, index]).fetchone():
            names = Identifier(index), Identifier(schema, table), SQL(", ").join(map(Identifier, columns))
            cursor.execute(SQL("create index {} on {} ({})").format(*names))


def _is_missing_or_older(cursor: psycopg.Cursor[Any], name: Identifier, view: View) -> bool:
    """A site on an older Wearout leaves a newer view as it is, and so does a user who does not own the view."""
    found = cursor.execute(
        "select obj_description(oid, 'pg_class'), pg_has_role(relowner, 'usage') from pg_class "
        "where oid = to_regclass(%s)",
        [name.as_string(cursor)],
    ).fetchone()
    if found is None:
        return True
    comment, is_owner = found
    marked = re.search(rf"{MARK} (\d+)", comment or "")
    return bool(is_owner and marked and int(marked[1]) < view.version)


def _define(cursor: psycopg.Cursor[Any], schema: str, view: View) -> None:
    name = Identifier(schema, view.name)
    cursor.execute(SQL("create or replace view {} as {}").format(name, SQL(query(f"views/{view.name}"))))
    comment = f"One row per {view.row}. {MARK} {view.version}."
    cursor.execute(SQL("comment on view {} is {}").format(name, Literal(comment)))
    for column in view.columns:
        described = Identifier(schema, view.name, column.name)
        cursor.execute(SQL("comment on column {} is {}").format(described, Literal(column.comment)))
