"""Economies that are right only in a process that is the `wearout` command's alone, and never in a user's program."""

import atexit
import gc
import os
import threading

_TAKEN_OVER = threading.Event()


def take_over() -> None:
    """Declare that nothing but Wearout runs here. Call it before the large imports."""
    _TAKEN_OVER.set()
    # The matrices are small and the batches have threads of their own, so BLAS's threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Arrow's own pool keeps what it has freed, which is over a gigabyte of a large site's lives.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    collect_garbage_rarely()
    atexit.register(gc.freeze)  # Else Python looks through every imported object on its way out.


def is_taken_over() -> bool:
    return _TAKEN_OVER.is_set()


def collect_garbage_rarely() -> None:
    """At Python's default of every 700 objects, collecting takes nearly half the time of the large imports."""
    gc.set_threshold(200_000)
