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


class HeadStart:
    """Steps that are begun before whoever answers for them is ready. They go on until the first that fails."""

    def __init__(self, steps: list[Step], do: Callable[[Step], None], seconds: float) -> None:
        self._outcomes: dict[str, Future[bool]] = {step.name: Future() for step in steps}
        self._unclaimed, self._do, self._stopped = dict(self._outcomes), do, False
        self._thread = in_background(partial(do_steps, steps, self._attempt, seconds))
        self._thread.add_done_callback(self._give_back_the_rest)

    def finish(self, step: Step) -> None:
        """Wait for the step's outcome. One that was never begun, or is asked for again, is done here."""
        outcome = self._unclaimed.pop(step.name, None)
        if not (outcome and outcome.result()):
            step.work()

    def stop(self) -> None:
        """Begin no more steps, and wait for those under way."""
        self._stopped = True
        wait([self._thread])

    def _attempt(self, step: Step) -> None:
        outcome = self._outcomes[step.name]
        if self._stopped:
            return
        outcome.set_running_or_notify_cancel()
        try:
            self._do(step)
        except BaseException as error:
            outcome.set_exception(error)
            raise
        outcome.set_result(True)

    def _give_back_the_rest(self, _: Future[None]) -> None:
        for outcome in self._outcomes.values():
            if not (outcome.running() or outcome.done()):
                outcome.set_result(False)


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
