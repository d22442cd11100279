"""The chance that enough members are up, from the chances of independent leaves. Exact where branches share one.

Series multiplies, parallel is A + B - AB, and k out of n counts. Shared leaves go through a decision diagram.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.systems.model import Asset, Member, System, independent

# A diagram recurses once for each variable, and can grow exponentially. Past these limits the system is simulated.
MAX_DIAGRAM_VARIABLES = 400
MAX_DIAGRAM_STEPS = 200_000


class NoExactFormError(ValueError):
    """No equation here gives the figure, so it must be simulated. The message says why."""


def chance_up(member: Member, leaves: Mapping[Member, FloatArray]) -> FloatArray:
    """The chance that a member is up, given that chance for each leaf. Standby counts as parallel."""
    return _chance(member, leaves, lambda system: system.required)


def chance_down(member: Member, leaves: Mapping[Member, FloatArray]) -> FloatArray:
    """The chance that a member is down, given that chance for each leaf. Keeps its digits when it is tiny."""
    return _chance(member, leaves, lambda system: len(system.members) - system.required + 1)


def leaves_of(system: System, is_leaf: Callable[[System], bool]) -> list[Member]:
    """The assets and the outermost systems picked by `is_leaf` that the system is built from, each once."""
    found: dict[Member, None] = {}
    reached: set[Member] = {system}
    for block in reversed(system.systems):
        if block in reached and is_leaf(block):
            found[block] = None
        elif block in reached:
            reached.update(block.members)
            found.update((member, None) for member in block.members if isinstance(member, Asset))
    return list(found)


def at_least(needed: int, chances: Sequence[FloatArray]) -> FloatArray:
    """The chance that at least `needed` of some independent events happen.

    With each further event of chance p, P(at least k) becomes p P(at least k - 1) + (1 - p) P(at least k).
    """
    enough: list[FloatArray | float] = [1.0, *[0.0] * needed]
    for seen, chance in enumerate(chances, start=1):
        # Only counts that can be reached, and that can still grow to `needed`, matter.
        for count in range(min(seen, needed), max(needed - len(chances) + seen, 1) - 1, -1):
            enough[count] = enough[count] + chance * (enough[count - 1] - enough[count])
    return np.asarray(enough[needed])


def one_at_a_time(chances: Sequence[float]) -> FloatArray:
    """For n chances, n rows of 2n cases: in case i the i-th is made certain, and in case n + i impossible."""
    count = len(chances)
    cases = np.repeat(np.asarray(chances, dtype=float)[:, None], 2 * count, axis=1)
    np.fill_diagonal(cases[:, :count], 1.0)
    np.fill_diagonal(cases[:, count:], 0.0)
    return cases


def _chance(member: Member, leaves: Mapping[Member, FloatArray], needed: Callable[[System], int]) -> FloatArray:
    if isinstance(member, Asset) or member in leaves:
        return leaves[member]
    if independent(member.members):
        return at_least(needed(member), [_chance(inner, leaves, needed) for inner in member.members])
    variables = _variables(member, leaves)
    diagram = _Diagram()
    nodes: dict[Member, int] = {variable: diagram.variable(level) for level, variable in enumerate(variables)}

    def node_of(inner: Member) -> int:
        if inner not in nodes and isinstance(inner, System):
            nodes[inner] = diagram.at_least(needed(inner), [node_of(each) for each in inner.members])
        return nodes[inner]

    return diagram.chance(node_of(member), [_chance(variable, leaves, needed) for variable in variables])


def _variables(system: System, leaves: Mapping[Member, FloatArray]) -> list[Member]:
    """The leaves and the whole systems that share nothing with the rest, in the order that they are first met."""
    uses = Counter(member for block in system.systems for member in block.members)
    met: dict[Member, bool] = {}

    def visit(member: Member) -> None:
        if member not in met:
            met[member] = isinstance(member, Asset) or member in leaves or (member is not system and apart(member))
            for inner in member.members if isinstance(member, System) and not met[member] else ():
                visit(inner)

    def apart(block: System) -> bool:
        return all(uses[member] == 1 for inner in block.systems for member in inner.members)

    visit(system)
    variables = [member for member, is_variable in met.items() if is_variable]
    if len(variables) > MAX_DIAGRAM_VARIABLES:
        raise NoExactFormError("too many assets are in branches that share members")
    return variables


class _Diagram:
    """A reduced, ordered binary decision diagram. Node 0 is false, node 1 is true, and the rest test a variable."""

    def __init__(self) -> None:
        self.nodes = [(MAX_DIAGRAM_VARIABLES, 0, 0), (MAX_DIAGRAM_VARIABLES, 1, 1)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._choices: dict[tuple[int, int, int], int] = {}

    def variable(self, level: int) -> int:
        return self._node(level, 1, 0)

    def at_least(self, needed: int, events: list[int]) -> int:
        enough = [1] + [0] * needed
        for seen, event in enumerate(reversed(events), start=1):
            for count in range(min(seen, needed), max(needed - len(events) + seen, 1) - 1, -1):
                enough[count] = self._choose(event, enough[count - 1], enough[count])
        return enough[needed]

    def chance(self, root: int, chances: list[FloatArray]) -> FloatArray:
        known: dict[int, FloatArray] = {0: np.zeros(()), 1: np.ones(())}

        def of(node: int) -> FloatArray:
            if node not in known:
                level, yes, no = self.nodes[node]
                known[node] = chances[level] * of(yes) + (1 - chances[level]) * of(no)
            return known[node]

        return of(root)

    def _node(self, level: int, yes: int, no: int) -> int:
        if yes == no:
            return yes
        if (level, yes, no) not in self._numbers:
            self._numbers[level, yes, no] = len(self.nodes)
            self.nodes.append((level, yes, no))
        return self._numbers[level, yes, no]

    def _choose(self, test: int, yes: int, no: int) -> int:
        """The node for "if `test` then `yes` else `no`"."""
        if test < 2 or yes == no:
            return yes if test else no
        if (key := (test, yes, no)) not in self._choices:
            if len(self._choices) > MAX_DIAGRAM_STEPS:
                raise NoExactFormError("its branches share too many members")
            level = min(self.nodes[node][0] for node in key)
            when_true = [self.nodes[node][1] if self.nodes[node][0] == level else node for node in key]
            when_false = [self.nodes[node][2] if self.nodes[node][0] == level else node for node in key]
            self._choices[key] = self._node(level, self._choose(*when_true), self._choose(*when_false))
        return self._choices[key]
