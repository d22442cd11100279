"""What to try, as it was typed, and the checks that every kind of question shares."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.foundations.text import first_few


@dataclass(frozen=True)
class Change:
    """To a system's members or crews. Names are those of assets or systems under the system."""

    take_out: list[str] = field(default_factory=list)
    add_spare: list[str] = field(default_factory=list)
    add_crews: int = 0
    crews: int | None = None
    structure: str | None = None


@dataclass(frozen=True)
class Trial:
    """Another interval or cost for a class and component, or the repair of open faults."""

    asset_class: str | None = None
    component: str | None = None
    interval: str | None = None
    planned_cost: float | None = None
    failure_cost: float | None = None
    repair: list[str] = field(default_factory=list)


def check_hours(hours: float | None) -> None:
    if hours is not None and not 0 < hours <= 1e7:
        raise UsageError(f"--hours is {hours:g}. Give a number above 0, up to 10000000.")


def hint(name: str, known: Iterable[str]) -> str:
    by_key = {each.casefold(): each for each in sorted(known)}
    nearest = nearest_names(name.casefold(), by_key)
    return f"Did you mean {by_key[nearest[0]]}?" if nearest else f"Choose from {first_few([*by_key.values()], 20)}."
