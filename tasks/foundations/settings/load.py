"""Reading wearout.toml, and saying what is wrong with it."""

import codecs
import json
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.foundations.settings.model import Settings

MAX_SETTINGS_BYTES = 10_000_000
MAX_PROBLEMS_SHOWN = 10

# What Pydantic expected, by how the type of its error starts, in the words of TOML and not of Python.
_EXPECTED = {
    ("list_type", "tuple_type"): 'a list, such as ["a", "b"], or tables headed in [[double brackets]]',
    ("dict_type", "model_type"): "a table, headed in [single brackets], with its keys below",
    ("date_",): "a date such as 2027-04-12, with no time of day",
    ("float_", "int_type", "int_parsing"): "a number, with no quotes, unit or thousands marks",
    ("string_type",): "text in quotes",
}


def load_settings(path: Path) -> Settings:
    """The settings in a file, or the defaults where there is none."""
    return parse_settings(settings_text(path), str(path)) if path.exists() else Settings()


def settings_text(path: Path) -> str:
    """The text of a settings file, however it was saved."""
    try:
        if path.stat().st_size > MAX_SETTINGS_BYTES:
            raise UsageError(f"{path} is larger than {MAX_SETTINGS_BYTES // 10**6} MB. Check that it holds settings.")
        return _decode(path)
    except OSError as error:
        raise UsageError(f"{path} cannot be read ({error.strerror}). Check the file and its permissions.") from None


def parse_settings(text: str, name: str = "wearout.toml") -> Settings:
    """The settings in a TOML text. `name` stands for the text in messages."""
    try:
        return Settings.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise UsageError(
            f"{name} is not valid TOML: {error}. Correct that line: text goes in straight quotes, "
            "numbers take a decimal point and no thousands marks, dates are like 2027-04-12, "
            "and a path with backslashes goes in single quotes."
        ) from None
    except ValidationError as error:
        problems = [f"{name}, {_explain(problem)}" for problem in error.errors()[:MAX_PROBLEMS_SHOWN]]
        raise UsageError("\n".join(problems)) from None


def _decode(path: Path) -> str:
    data = path.read_bytes()
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise UsageError(f"{path}, line {line}: the text is not UTF-8. Save the file as UTF-8.") from None
    return re.sub(r"\r+\n?", "\n", text).rstrip("\x1a")


def _explain(problem: ErrorDetails) -> str:
    place = problem["loc"]
    key = _dotted(place) or "settings"
    if problem["type"] == "extra_forbidden":
        return f"{key}: unknown setting. {_suggestion(place)}"
    if problem["type"] == "missing":
        return f"{key}: this key is required. Add it."
    if problem.get("ctx", {}).get("pattern") == r"\S":
        return f"{key}: it is blank. Give a name."
    if expected := next((words for types, words in _EXPECTED.items() if problem["type"].startswith(types)), None):
        return f"{key}: the value should be {expected}."
    # The value is not echoed: it may be a password put in the wrong place.
    cause = problem["msg"].removeprefix("Value error, ").replace("Input should", "the value should").rstrip(".")
    return f"{key}: {cause}."


def _dotted(place: tuple[int | str, ...]) -> str:
    parts = [
        f"[{part + 1}]"
        if isinstance(part, int)
        else "." + (part if re.fullmatch(r"[\w-]+", part) else json.dumps(part))
        for part in place
    ]
    return "".join(parts).lstrip(".")


def _suggestion(place: tuple[int | str, ...]) -> str:
    model: type[BaseModel] = Settings
    named = False
    for part in place[:-1]:
        if not named and isinstance(part, str) and part in model.model_fields:
            annotation = model.model_fields[part].annotation
            named = getattr(annotation, "__origin__", None) is dict
            model = next(_models(annotation), model)
        else:
            named = False
    unknown = str(place[-1])
    for table in ("site", "defaults"):
        if unknown in next(_models(Settings.model_fields[table].annotation)).model_fields:
            return f"It belongs under [{table}]{', a class or a component' if table == 'defaults' else ''}."
    nearest = nearest_names(unknown.lower(), list(model.model_fields), cutoff=0.5)
    return f"Did you mean {nearest[0]}?" if nearest else f"The keys here are {', '.join(model.model_fields)}."


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)
