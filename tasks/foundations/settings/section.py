"""The base of every table in wearout.toml."""

from typing import Any

from pydantic import BaseModel, ConfigDict

from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.process import is_taken_over


class Section(BaseModel):
    """Unknown keys are errors. Each field's description is its entry in the manual."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        defer_build=True,
        use_attribute_docstrings=not is_taken_over(),  # No command shows them, and each class's source must be parsed.
    )


def one_table_per_name(tables: dict[str, Any]) -> dict[str, Any]:
    """Refuse two tables whose names are spellings of one."""
    seen: dict[str, str] = {}
    for name in tables:
        if (first := seen.setdefault(name_key(name), name)) != name:
            raise ValueError(f'"{first}" and "{name}" are the same name. Merge the two tables')
    return tables
