"""What a run shows: a progress line in a terminal, and plain log lines anywhere else."""

import contextlib
import os
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from datetime import datetime
from functools import partial
from typing import NoReturn, TextIO

CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(text: str, stream: TextIO | None = None) -> None:
    """Print text that may hold users' names. It cannot steer a terminal, and a closed pipe never fails a run."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    shown = CONTROL_CHARACTERS.sub(" ", text).encode(encoding, "replace").decode(encoding)
    with contextlib.suppress(OSError):
        print(shown + "\n", end="", file=stream, flush=True)  # One write, so that threads do not share a line.


def complain(text: str) -> None:
    say(text, sys.stderr)


def exit_at_once(code: int) -> NoReturn:
    """End the process without waiting for a step that was given up on, or for Python to take its modules apart."""
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError, ValueError):
            stream.flush()
    os._exit(code)


def log(text: str) -> None:
    say(f"{datetime.now():%Y-%m-%d %H:%M:%S} {text}")


@contextlib.contextmanager
def showing(site: str) -> Iterator[Callable[[str], AbstractContextManager[None]]]:
    """Gives a context for each step. It shows that the step is under way or, in a log, that it is done."""
    if not sys.stdout.isatty() or threading.current_thread() is not threading.main_thread():
        yield partial(_logged, site)
        return

    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    @contextlib.contextmanager
    def under_way(step: str) -> Iterator[None]:
        line = progress.add_task(CONTROL_CHARACTERS.sub(" ", f"{site}: {step}"), total=None)
        try:
            yield
        finally:
            progress.remove_task(line)

    columns = (SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn())
    with Progress(*columns, transient=True, refresh_per_second=5) as progress:
        yield under_way


@contextlib.contextmanager
def _logged(site: str, step: str) -> Iterator[None]:
    started = time.perf_counter()
    yield
    log(f"{site}: {step} done in {time.perf_counter() - started:.1f} s")
