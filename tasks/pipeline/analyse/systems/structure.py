"""The systems file as checked structures: what each system holds, or why it cannot be assessed."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.pipeline.analyse.systems.rows import Block, Listing, read_rows

# Limits that keep a wrong file from taking the night: on nesting, on size, and on the search for near names.
MAX_DEPTH = 50
MAX_ASSETS = 2000
MAX_SUGGESTIONS = 20


@dataclass
class Definition(Block):
    """A system with the rows that describe it, while it is being checked."""

    rows: list[Listing] = field(default_factory=list)
    assets: frozenset[str] = frozenset()
    """At any depth."""
    depth: int = 1
    circular: bool = False

    def place(self, member: str | None = None) -> str:
        """The file and row that list a member, or else the system's first row."""
        return _place(next((row for row in self.rows if row.member == member), self.rows[0]))


def structure_problems(db: Connection) -> list[str]:
    """One message for each mistake in the systems. Needs only the tables `systems` and `assets`."""
    return distinct_problems(read_definitions(db))


def distinct_problems(definitions: dict[str, Definition]) -> list[str]:
    """A system that holds a faulty one carries the same message, which is given once."""
    return list(dict.fromkeys(system.problem for system in definitions.values() if system.problem))


def read_definitions(db: Connection) -> dict[str, Definition]:
    """Every system by name. A sound system comes after the systems that it holds."""
    rows = read_rows(db, Listing, "from systems order by system_id, source_file, source_row, member")
    incomplete = _incomplete_systems(db)
    if not rows and not incomplete:
        return {}
    systems = {name: Definition(name, rows=list(own)) for name, own in groupby(rows, lambda row: row.system_id)}
    systems |= {name: Definition(name) for name in sorted(incomplete.keys() - systems.keys())}
    assets = {name for (name,) in db.execute("select asset_id from assets").fetchall()}
    unknown = sorted({row.member for row in rows} - assets - systems.keys())
    known = sorted(assets | systems.keys()) if unknown else []
    nearest = {name: nearest_names(name, known) for name in unknown[:MAX_SUGGESTIONS]}
    for system in systems.values():
        if system.name in incomplete:
            system.problem = f"System {system.name} is not assessed, as it has lost a row. {incomplete[system.name]}"
        else:
            system.problem = _read_listings(system) or _check_members(system, systems, assets, nearest)
    for row in rows:
        if row.member in systems:
            systems[row.member].top_level = False
    return _members_first(systems)


def _incomplete_systems(db: Connection) -> dict[str, str]:
    """The systems with a row that was set aside, and why. The table is there once the records have been opened."""
    if ("incomplete_systems",) not in db.execute("show tables").fetchall():
        return {}
    return dict(db.execute("select system_id, message from incomplete_systems").fetchall())


def _place(row: Listing) -> str:
    return f"{row.source_file}, row {row.source_row}"


def _read_listings(system: Definition) -> str | None:
    """Fill in what the rows agree on. A blank cell takes the value of the system's other rows."""
    rows = system.rows
    by_priority = sorted(rows, key=lambda row: (row.priority is None, row.priority or 0))
    system.members = list(dict.fromkeys(row.member for row in by_priority))
    stated: dict[str, Any] = {}
    for column in ("structure", "required", "crews", "downtime_cost_per_hour"):
        given = [row for row in rows if getattr(row, column) is not None]
        stated[column] = getattr(given[0], column) if given else None
        for row in given:
            if (value := getattr(row, column)) != stated[column]:
                return (
                    f"{_place(row)}: the rows of system {system.name} disagree on {column}: {_shown(value)} "
                    f"here, and {_shown(stated[column])} in {_place(given[0])}. Give them all the same value."
                )
        if column in ("required", "crews") and given and not (1 <= stated[column] < 1e9 and stated[column] % 1 == 0):
            return (
                f"{_place(given[0])}: system {system.name} has {column} = {stated[column]:g}. "
                "Give a whole number from 1 up, or leave it blank."
            )
    system.structure, system.downtime_cost_per_hour = stated["structure"], stated["downtime_cost_per_hour"]
    system.crews = None if stated["crews"] is None else int(stated["crews"])
    if system.structure != "standby":
        system.members.sort()
    return _read_required(system, int(stated["required"] or 1))


def _read_required(system: Definition, required: int) -> str | None:
    count = len(system.members)
    place = _place(next((row for row in system.rows if row.required is not None), system.rows[0]))
    if required > count:
        return (
            f"{place}: system {system.name} requires {required} members but has only {count}. "
            "Lower required, or add the missing members."
        )
    if system.structure == "series" and 1 < required < count:
        return (
            f"{place}: system {system.name} is a series, which needs all {count} members, but has required = "
            f"{required}. Leave required blank, or make it parallel for {required} out of {count}."
        )
    system.required = count if system.structure == "series" else required
    return None


def _shown(value: str | float) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _check_members(
    system: Definition, systems: dict[str, Definition], assets: set[str], nearest: dict[str, list[str]]
) -> str | None:
    priorities = Counter(member for member, _ in {(row.member, row.priority) for row in system.rows})
    for member in system.members:
        if priorities[member] > 1 and system.structure == "standby":
            cause = "is listed with two priorities. Keep one row"
        elif member in systems and member in assets and member != system.name:
            cause = "is the name of both an asset and a system. Rename the system"
        elif member not in systems and member not in assets:
            hint = f" (did you mean {nearest[member][0]}?)" if nearest.get(member) else ""
            cause = f"is neither a known asset nor a system{hint}. Correct the name, or add the asset to the register"
        else:
            continue
        return f"{system.place(member)}: member {member} of system {system.name} {cause}."
    return None


def _members_first(systems: dict[str, Definition]) -> dict[str, Definition]:
    """A depth-first walk without recursion, which finds the cycles and finishes each system after its members."""
    finished: dict[str, Definition] = {}
    for start in systems:
        path = {} if start in finished else {start: iter(systems[start].members)}
        while path:
            name = next(reversed(path))
            member = next(path[name], None)
            if member is None:
                del path[name]
                finished[name] = _finish(systems[name], systems)
            elif member in path:
                names = list(path)
                _mark_cycle([systems[step] for step in names[names.index(member) :]])
            elif member in systems and member not in finished:
                path[member] = iter(systems[member].members)
    return finished


def _mark_cycle(cycle: list[Definition]) -> None:
    first = cycle[0].name
    steps = [system.name for system in cycle[:MAX_DEPTH]] + ["..."] * (len(cycle) > MAX_DEPTH) + [first]
    message = (
        f"{cycle[-1].place(first)}: system {first} contains itself, in the cycle {' > '.join(steps)}. "
        "Remove one of those members."
    )
    for system in cycle:
        if not system.circular:
            system.circular, system.problem = True, message


def _finish(system: Definition, systems: dict[str, Definition]) -> Definition:
    held = [systems[member] for member in system.members if member in systems]
    system.problem = system.problem or next((member.problem for member in held if member.problem), None)
    if system.problem:
        return system
    own = frozenset(member for member in system.members if member not in systems)
    system.assets = own.union(*(member.assets for member in held))
    system.asset_count = len(system.assets)
    system.depth = 1 + max((member.depth for member in held), default=0)
    if system.depth > MAX_DEPTH or len(system.assets) > MAX_ASSETS:
        system.problem = (
            f"{system.place()}: system {system.name} is past the limit of {MAX_ASSETS} assets and {MAX_DEPTH} levels "
            "of nesting. Split it into smaller systems."
        )
    return system
