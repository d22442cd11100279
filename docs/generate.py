"""Write tables.md, settings.md and lineage.md from their declarations. A test fails when one is out of date."""

import json
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from wearout.tasks.foundations.settings.model import ClassSettings, GroupSettings, Settings
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES, Column
from wearout.tasks.foundations.tables.views import VIEWS
from wearout.tasks.pipeline.analyse.stages import GRAPH

GENERATED = "<!-- Written by `make docs` from {}. Edit that instead. -->"
MAIN_TABLES = {
    "asset_kpis": "How often did each machine stop, for how long, and at what cost?",
    "reconciliation": "Do these totals add up to the export's?",
    "asset_forecast": "Which machine breaks down next?",
    "risk_ranking": "Which detected fault do we repair first, and by when?",
    "pm_intervals": "At what age should each component be replaced, and what does that save?",
    "pm_schedule": "Which part is likeliest to fail, and when is it due?",
    "work_list": "Which jobs need an order, and on which day?",
    "budget": "What will the next twelve months cost?",
    "stock_levels": "What should we hold in stock, and order now?",
    "system_availability": "Will each redundant system get through the year?",
}
TABLES_INTRODUCTION = """\
Each run publishes every table below, even when it is empty, in `results.duckdb` and as Parquet and CSV files.
A dashboard should start from the [views](dashboards.md#start-with-the-views), whose columns are at the end.

- Timestamps are wall-clock times in the site's time zone, with no zone attached.
- Ages are in the row's `age_unit`. Money is in the unit of the orders and the settings.
- Something unknown is NULL, with the cause in `reason`. No column holds NaN or infinity.
- Parquet and DuckDB hold text exactly. In the CSV files, text that a spreadsheet would run as a formula gets a
  leading apostrophe.

Every table starts with these columns:"""
SETTINGS_INTRODUCTION = """\
A site's settings are in its `wearout.toml`. The file is optional, and so is every key not marked as required.
An unknown key is an error that suggests the nearest known one.

A key of `[defaults]` may also stand under `[classes.X]` or `[classes.X.components.Y]`, and the narrowest wins.
Names of classes and components match whatever their case, spacing or plural."""
LINEAGE_INTRODUCTION = """\
Each stage of the analysis declares the tables that it reads and writes. An arrow leads to a stage from each one that it
must wait for; those that a longer path implies are left out. Bold tables are [published](tables.md), and the others
last only as long as the run. Any stage may add to `notices`."""
TYPE_NAMES = {str: "text", int: "whole number", float: "number", bool: "true or false", date: "date", Any: "any"}
BOUNDS = {"gt": "above", "ge": "from", "lt": "below", "le": "up to"}


def tables_page() -> str:
    lines = ["# Published tables", "", GENERATED.format("tasks/foundations/tables"), ""]
    lines += ["Most readers need only these ten.", "", "| table | answers |", "| --- | --- |"]
    lines += [
        *(_row(f"[`{name}`](#{name})", answer) for name, answer in MAIN_TABLES.items()),
        "",
        TABLES_INTRODUCTION,
        "",
    ]
    detail = {name: table for name, table in TABLES.items() if name not in MAIN_TABLES}
    lines += [*_column_rows(RUN_COLUMNS), "", "The rest are detail:", "", "| table | one row per |", "| --- | --- |"]
    lines += [_row(f"[`{name}`](#{name})", table.row) for name, table in detail.items()]
    for name, table in ({name: TABLES[name] for name in MAIN_TABLES} | detail).items():
        key = ", ".join(f"`{column}`" for column in table.key)
        lines += ["", f"## {name}", "", f"One row per {table.row}. Key: {key}.", "", *_column_rows(table.columns)]
    for view in VIEWS:
        lines += ["", f"## {view.name}", "", f"A view, with one row per {view.row}.", "", *_column_rows(view.columns)]
    return "\n".join(lines) + "\n"


def settings_page() -> str:
    lines = ["# Settings", "", GENERATED.format("tasks/foundations/settings"), "", SETTINGS_INTRODUCTION, ""]
    return "\n".join([*lines, *_sections(Settings, "", "Top level", {})])


def lineage_page() -> str:
    lines = ["# Lineage", "", GENERATED.format("the stages' declarations"), "", LINEAGE_INTRODUCTION, ""]
    lines += ["```mermaid", "flowchart TD"]
    for stage in GRAPH.stages:
        before = GRAPH.before(stage)
        implied = GRAPH.needed_for(table for earlier in before for table in earlier.reads)
        lines += [f"    {earlier.name} --> {stage.name}" for earlier in before if earlier not in implied]
    lines += ["```", "", "| stage | reads | writes | adds rows to |", "| --- | --- | --- | --- |"]
    for stage in GRAPH.stages:
        lines.append(_row(stage.name, *map(_table_names, (stage.reads, stage.writes, stage.adds))))
    return "\n".join(lines) + "\n"


def _table_names(names: tuple[str, ...]) -> str:
    return ", ".join(f"**`{name}`**" if name in TABLES else f"`{name}`" for name in names if name != "notices")


def _column_rows(columns: tuple[Column, ...]) -> Iterator[str]:
    yield from ("| column | type | meaning |", "| --- | --- | --- |")
    for column in columns:
        values = f" One of {', '.join(f'`{value}`' for value in column.values)}." if column.values else ""
        yield _row(f"`{column.name}`", column.type, column.comment + values)


def _sections(model: type[BaseModel], path: str, title: str, seen: dict[type, str]) -> Iterator[str]:
    """The keys of one TOML table, then the tables under it."""
    yield from (f"## {title}", "")
    if model in seen:
        yield from (f"The keys of {seen[model]}.", "")
        return
    seen[model] = title
    fields = dict(reversed(model.model_fields.items())) if model is Settings else dict(model.model_fields)
    if model is Settings:
        fields = {name: fields.pop(name) for name in ("site", "defaults", "classes")} | fields
    if model is ClassSettings:
        fields = {name: field for name, field in fields.items() if name not in GroupSettings.model_fields}
        yield from ("The keys of `[defaults]`, and:", "")
    nested = {name: found for name, field in fields.items() if (found := _nested(field.annotation))}
    plain = [_key_row(name, field) for name, field in fields.items() if name not in nested or field.description]
    if plain:
        yield from ("| key | value | default | meaning |", "| --- | --- | --- | --- |", *plain, "")
    for name, (inner, container) in nested.items():
        inner_path = f"{path}.{name}".lstrip(".") + (".NAME" if container is dict else "")
        heading = f"`[[{inner_path}]]`" if container is list else f"`[{inner_path}]`"
        yield from _sections(inner, inner_path, heading, seen)


def _nested(annotation: Any) -> tuple[type[BaseModel], Any] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation, None
    for argument in get_args(annotation):
        if found := _nested(argument):
            return found[0], found[1] or get_origin(annotation)
    return None


def _key_row(name: str, field: FieldInfo) -> str:
    bounds = [
        f"{word} {_bound(getattr(rule, key))}"
        for rule in field.metadata
        for key, word in BOUNDS.items()
        if hasattr(rule, key)
    ]
    value = to_jsonable_python(None if field.is_required() else field.get_default(call_default_factory=True))
    default = "required" if field.is_required() else ""
    if value not in (None, [], {}) and not _nested(field.annotation):
        default = "`" + json.dumps(value).replace('": ', '" = ') + "`"
    return _row(f"`{name}`", " ".join([_type_name(field.annotation), *bounds]), default, field.description or "")


def _bound(limit: float | date) -> str:
    return limit.isoformat() if isinstance(limit, date) else f"{limit:g}"


def _type_name(annotation: Any) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        return ", ".join(f"`{json.dumps(value)}`" for value in arguments)
    if origin is Annotated:
        return _type_name(arguments[0])
    if origin in (Union, UnionType):
        return " or ".join(dict.fromkeys(_type_name(argument) for argument in arguments if argument is not type(None)))
    if origin in (list, tuple):
        return f"list of {_type_name(arguments[0])}"
    if origin is dict:
        return f"table of {_type_name(arguments[1])}"
    return "table" if _nested(annotation) else TYPE_NAMES.get(annotation, "text")


def _row(*cells: str) -> str:
    return "| " + " | ".join(" ".join(cell.split()).replace("|", "\\|") for cell in cells) + " |"


PAGES = {"tables.md": tables_page, "settings.md": settings_page, "lineage.md": lineage_page}

if __name__ == "__main__":
    for page, write in PAGES.items():
        (Path(__file__).parent / page).write_text(write(), encoding="utf-8", newline="\n")
