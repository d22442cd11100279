"""Doing a run's steps side by side, each as soon as those that it needs have ended."""

import contextvars
import os
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

Result = TypeVar("Result")

STEPS_AT_ONCE = min(os.cpu_count() or 1, 4)
"""The graph of stages is no wider."""


@dataclass(frozen=True)
class Step:
    """`needs` names the steps that must end first, where the run has them."""

    name: str
    work: Callable[[], None]
    needs: tuple[str, ...] = ()


class OutOfTime(Exception):
    """Its arguments are the names of the steps that are still under way."""


def do_steps(steps: Iterable[Step], do: Callable[[Step], None], seconds: float) -> None:
    """Call `do` on each step. Of those that are ready, the first listed goes first.

    After a failure no step begins, and those under way are waited for. A thread cannot be stopped, so after `seconds`
    they are left behind instead.
    """
    deadline = time.monotonic() + seconds
    waiting = {step.name: step for step in steps}
    running: dict[str, Future[None]] = {}
    failure: BaseException | None = None

    def start_those_ready() -> None:
        for step in list(waiting.values()):
            if len(running) < STEPS_AT_ONCE and not any(name in waiting or name in running for name in step.needs):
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


def in_background(function: Callable[[], Result]) -> Future[Result]:
    """Call a function in a thread that can be left behind. It sees the caller's context, and so Prefect's flow run."""
    future: Future[Result] = Future()

    def call() -> None:
        try:
            future.set_result(function())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=contextvars.copy_context().run, args=(call,), daemon=True).start()
    return future
