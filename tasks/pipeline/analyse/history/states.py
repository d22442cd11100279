"""A job's life, as a state machine that takes one step a night.

Two facts move a job: what the analysis needs of it, and what its order is doing. sql/history/job_facts.sql finds
both. `TRANSITIONS` alone turns them into a state, and the state alone says what a scheduler is to do.
"""

from itertools import product
from typing import Literal, NamedTuple, get_args

from wearout.tasks.foundations.tables.history import JobState
from wearout.tasks.pipeline.analyse.workspace import Workspace

State = Literal["unlisted", JobState]
Need = Literal["due", "later", "shared", "recovered", "ended", "lapsed"]
"""`shared`: a repair of the same part does it. `recovered`: a fault has gone with no work on record, or the
records have fallen silent. `ended`: it is not needed for any other cause. `lapsed`: it was withdrawn so long ago that
every scheduler has heard."""
Order = Literal["none", "open", "started", "completed"]

NEEDED: tuple[Need, ...] = ("due", "later")
UNNEEDED: tuple[Need, ...] = ("recovered", "ended", "lapsed")
WITHDRAWN: tuple[State, ...] = ("to_cancel", "to_check", "withdrawn")
"""The states whose `status` is `withdrawn`."""
ANY = ()


class Transition(NamedTuple):
    before: tuple[State, ...]
    need: tuple[Need, ...]
    order: tuple[Order, ...]
    after: State


TRANSITIONS = (
    Transition(("unlisted",), ("shared",), ANY, "unlisted"),
    Transition(ANY, ("shared",), ANY, "joined"),
    Transition(ANY, ANY, ("started",), "in_progress"),
    Transition(ANY, NEEDED, ("open",), "ordered"),
    Transition(ANY, NEEDED, ("completed",), "unrecorded"),
    Transition(ANY, ("due",), ("none",), "to_order"),
    Transition(ANY, ("later",), ("none",), "later"),
    Transition(("to_cancel",), UNNEEDED, ("open",), "to_cancel"),
    Transition(ANY, ("recovered",), ("open",), "to_check"),
    Transition(ANY, UNNEEDED, ("open",), "to_cancel"),
    Transition(ANY, ("lapsed",), ANY, "unlisted"),
    Transition(ANY, UNNEEDED, ANY, "withdrawn"),
)
"""The first that fits is taken."""


def next_state(before: State, need: Need, order: Order) -> State:
    facts = before, need, order
    return next(
        each.after
        for each in TRANSITIONS
        if all(not allowed or fact in allowed for fact, allowed in zip(facts, each[:3], strict=True))
    )


def store_transitions(work: Workspace) -> None:
    """Make `transitions`: the `state` that follows from each state and pair of facts."""
    cases = list(product(get_args(State), get_args(Need), get_args(Order)))
    states = [next_state(*case) for case in cases]
    columns = dict(zip(("previous_state", "need", "progress"), zip(*cases, strict=True), strict=True))
    work.store("transitions", columns | {"state": states, "is_withdrawn": [state in WITHDRAWN for state in states]})
