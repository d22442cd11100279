"""Where the mathematics runs: on this machine's threads, or on a cluster."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol, TypeVar

Result = TypeVar("Result")

MOST_THREADS = 4
"""Each holds a batch in memory, and more would mostly wait for each other."""


class BatchMap(Protocol):
    """Calls a function on each tuple of arguments, here or on a cluster, and returns the results in order.

    The function is one of `reliability_core`'s, and gets all that it needs in its arguments.
    """

    def __call__(self, function: Callable[..., Result], batches: Iterable[tuple[Any, ...]]) -> list[Result]: ...


def map_locally(function: Callable[..., Result], batches: Iterable[tuple[Any, ...]]) -> list[Result]:
    """On this machine's cores. numpy and the compiled simulation leave Python's lock while they work."""
    threads = min(os.cpu_count() or 1, MOST_THREADS)
    futures: list[Future[Result]] = []
    with ThreadPoolExecutor(threads) as pool:
        for batch in batches:
            futures.append(pool.submit(function, *batch))
            # Batches may be made as they are drawn, and then only a few are in memory at once.
            if len(futures) > 2 * threads:
                futures[-2 * threads].result()
    return [future.result() for future in futures]
