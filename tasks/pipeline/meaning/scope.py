"""Whether an order made its component new or only mended it."""

from typing import Literal, NamedTuple

from wearout.tasks.pipeline.meaning.builtin import builtin, names_of
from wearout.tasks.pipeline.meaning.reading import Reading

Scope = Literal["renewed", "mended"]

CONSUMABLES = frozenset({"filter", "strainer", "breather"})


class Column(NamedTuple):
    """What the vocabulary makes of a value in the component column."""

    name: str | None
    is_fluid: bool


def scope_of(column: Column | None, text: Reading) -> Scope | None:
    """None where the text does not say: a leaking seal may have been changed or tightened."""
    name = column.name if column else text.component
    is_unit = name in builtin("english")["assemblies"]
    if text.action in ("replaced", "overhauled"):
        return _scope_of_renewal(name, text, is_unit=is_unit)
    if text.mended or text.action == "fluid_changed":
        return "mended"
    if text.action == "repaired":
        # A bearing or a belt is "repaired" by fitting a new one.
        return None if name is None or name in names_of("throwaway") else "mended"
    if is_unit and not text.destroyed and (text.symptom or text.action == "inspected"):
        return "mended"
    return None


def _scope_of_renewal(name: str | None, text: Reading, *, is_unit: bool) -> Scope | None:
    renewed = [each for each, _ in text.renewed]
    if name is None or any(is_same(each, name) for each in renewed):
        return "renewed"
    if not renewed and not text.renewed_unknown:
        return "renewed"
    if is_unit or (name in names_of("parents") and not renewed):
        return "mended"
    # A new motor brings a new bearing with it.
    return "renewed" if any(each in builtin("english")["assemblies"] for each in renewed) else None


def is_same(name: str, other: str | None) -> bool:
    """A "generator bearing" is a "bearing", and the other way round."""
    return other is not None and (f" {name}".endswith(f" {other}") or f" {other}".endswith(f" {name}"))


def asset_pattern(component: str | None) -> str | None:
    """A pattern for the IDs and classes of assets that are this very machine: `BLW-1` or `Blower east` for a blower.

    The overhaul of such a machine renews all of the asset. That of an excavator's pump renews only the pump.
    """
    if component is None or component not in names_of("machines"):
        return None
    abbreviated = component[0] + "".join(f"{letter}?" for letter in component[1:] if letter.isalpha())
    return f"(^|[^a-z])({component}|{abbreviated}[^a-z]?[0-9])"
