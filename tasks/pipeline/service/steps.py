"""Doing a run's steps side by side, each as soon as those that it needs have ended."""

import contextlib
import os
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import partial

from wearout.tasks.foundations.background import in_background
from wearout.tasks.pipeline.service.failures import TransientError

STEPS_AT_ONCE = min(os.cpu_count() or 1, 4)
"""The graph of stages is no wider."""
RETRY_DELAYS_SECONDS = (1, 5)


@dataclass(frozen=True)
class Step:
    """`needs` names the steps that must end first, where the run has them."""

    name: str
    work: Callable[[], None]
    needs: tuple[str, ...] = ()


class OutOfTime(Exception):
    """Its arguments are the names of the steps that are still under way."""


def do_steps(steps: Iterable[Step], do: Callable[[Step], None], seconds: float, *, in_turn: bool = False) -> None:
    """Call `do` on each step. Of those that are ready, the first listed goes first. `in_turn` is one at a time.

    After a failure no step begins, and those under way are waited for. A thread cannot be stopped, so after `seconds`
    they are left behind instead.
    """
    deadline = time.monotonic() + seconds
    at_once = 1 if in_turn else STEPS_AT_ONCE
    waiting = {step.name: step for step in steps}
    running: dict[str, Future[None]] = {}
    failure: BaseException | None = None

    def start_those_ready() -> None:
        for step in list(waiting.values()):
            if len(running) < at_once and not any(name in waiting or name in running for name in step.needs):
                running[step.name] = in_background(partial(do, waiting.pop(step.name)))

    start_those_ready()
    while running:
        if not wait(running.values(), deadline - time.monotonic(), FIRST_COMPLETED).done:
            raise OutOfTime(*sorted(running))
        for name in [name for name, attempt in running.items() if attempt.done()]:
            error = running.pop(name).exception()
            failure = failure or error
        if failure is None:
            start_those_ready()
    if failure:
        raise failure


def with_retries(step: Step) -> None:
    """Do a step, and again after each delay for as long as its failure is of a kind that may pass."""
    for delay in RETRY_DELAYS_SECONDS:
        with contextlib.suppress(TransientError):
            return step.work()
        time.sleep(delay)
    return step.work()
