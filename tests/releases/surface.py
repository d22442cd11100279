"""What a release offers to other programs, as JSON.

To record a release, run this file in a checkout of it: python tests/releases/surface.py RUN_FOLDER > COMMIT.json
"""

import inspect
import json
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

import duckdb
import typer

PACKAGES = ("reliability_core", "wearout.tasks", "wearout.flows", "wearout.sql")
NAMED_ELSEWHERE = ("wearout.flows.nightly:nightly", "wearout.tasks.service.run:run_directly", "wearout.tasks.site:Site")


def exported_names():
    """Each package's `__all__`, or else the public functions and classes that its `__init__` defines."""
    names = list(NAMED_ELSEWHERE)
    for root in map(import_module, PACKAGES):
        inner = [found.name for found in pkgutil.walk_packages(root.__path__, f"{root.__name__}.") if found.ispkg]
        for package in (root, *map(import_module, inner)):
            own = [name for name, value in vars(package).items() if getattr(value, "__module__", 0) == package.__name__]
            names += [f"{package.__name__}:{name}" for name in getattr(package, "__all__", own) if name[0] != "_"]
    return sorted(names)


def describe(name):
    """The parameters of a name, under "", and of each of its public members."""
    module, _, attribute = name.partition(":")
    value = getattr(import_module(module), attribute)
    described = {"": _parameters(value)}
    if inspect.isclass(value) and not issubclass(value, Exception):
        inherited = {member for base in value.__mro__ if "pydantic" in base.__module__ for member in dir(base)}
        members = {*dir(value), *getattr(value, "__dataclass_fields__", ())} - inherited
        described |= {each: _parameters(getattr(value, each, None)) for each in sorted(members) if each[0] != "_"}
        if inherited:
            described[""] = []  # Settings are compared key by key.
    return described


def _parameters(value):
    """`name` is required and `name=` optional. A leading `*` marks one that is given by keyword only."""
    try:
        found = inspect.signature(getattr(value, "fn", value)).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        "*" * (each.kind == each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in found
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def commands():
    from wearout.flows.cli import COMMANDS, build_app

    app = typer.main.get_command(build_app(list(COMMANDS)))
    return sorted(
        f"{name} {flag}"
        for name, command in {"wearout": app, **app.commands}.items()
        for flag in ["", *(flag for parameter in command.params for flag in parameter.opts + parameter.secondary_opts)]
    )


def settings():
    """Each key's path, and `path = value` for each value of a fixed list."""
    schema = import_module("wearout.tasks.settings").Settings.model_json_schema()

    def keys(node, path):
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        yield path
        yield from (f"{path} = {value}" for value in node.get("enum", [node["const"]] if "const" in node else []))
        for inner in [*node.get("anyOf", []), node.get("items"), node.get("additionalProperties")]:
            yield from keys(inner, path) if isinstance(inner, dict) else ()
        for name, inner in node.get("properties", {}).items():
            yield from keys(inner, f"{path}.{name}".lstrip("."))

    return sorted(set(keys(schema, "")) - {""})


def allowed_values():
    tables = import_module("wearout.tasks.tables").TABLES.values()
    return {
        f"{table.name}.{each.name}": sorted(each.values) for table in tables for each in table.columns if each.values
    }


def columns(run):
    with duckdb.connect(run / "results.duckdb", read_only=True) as db:
        found = db.sql("select table_name, column_name, data_type from information_schema.columns order by all")
        return [f"{table}.{column} {kind}" for table, column, kind in found.fetchall()]


def files(run):
    """The files of a run, and the keys of its manifest."""
    manifest = json.loads((run / "manifest.json").read_text(encoding="utf-8"))
    return sorted([*(path.name for path in run.iterdir()), *(f"manifest.json {key}" for key in manifest)])


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    offered = {
        "python": {name: describe(name) for name in exported_names()},
        "commands": commands(),
        "settings": settings(),
        "values": allowed_values(),
        "columns": columns(folder),
        "files": files(folder),
    }
    print(json.dumps(offered, indent=0))
