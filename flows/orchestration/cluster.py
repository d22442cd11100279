"""Working on a Dask cluster: whole sites where the workers reach their folders, and otherwise batches of mathematics.

Either goes out as a plain function and its arguments. A Prefect task would make each worker report to Prefect's server,
which listens on this machine's loopback only. So a worker needs Wearout installed, and no server.
"""

import contextlib
import logging
import socket
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, wait
from functools import partial
from importlib.metadata import version
from typing import Any, TypeVar
from urllib.parse import urlsplit

from wearout.tasks.foundations.background import in_background
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.service.failures import first_line

Result = TypeVar("Result")

CONNECT_SECONDS = 5
POLL_SECONDS = 5
ANSWER_SECONDS = 30
"""A scheduler that is silent for this long is taken as frozen."""
TRIES = 3
WORKER_SECONDS = 30
"""How long a cluster may have no worker, which is time for one to be restarted."""
SHARED_PACKAGES = ("wearout", "numpy", "scipy", "numba")
"""Another release of any of these could give other numbers."""


def host_and_port(address: str) -> tuple[str, int]:
    with contextlib.suppress(ValueError):
        parts = urlsplit(address if "://" in address else f"tcp://{address}")
        if parts.hostname and parts.port and parts.scheme in ("tcp", "tls"):
            return parts.hostname, parts.port
    raise UsageError(f"--dask {address!r} is not a scheduler's address. Write it like tcp://127.0.0.1:8786.")


def check_scheduler(address: str) -> None:
    """Refuse an address at which no scheduler answers, before anything slow is imported."""
    try:
        with socket.create_connection(host_and_port(address), timeout=CONNECT_SECONDS) as connection:
            # A scheduler greets first, except over TLS. Dask's client would wait for ever on one that is frozen.
            if not address.startswith("tls"):
                connection.recv(1)
    except (OSError, UnicodeError) as error:
        raise _unusable(address, f"it cannot be reached: {first_line(error)}") from None


@contextlib.contextmanager
def on_cluster(address: str) -> Iterator["Cluster"]:
    """The cluster whose scheduler is at `address`, once its workers have been checked."""
    from prefect_dask import DaskTaskRunner

    # Wearout says what went wrong once, in its own words.
    for logger in ("distributed", "distributed.client"):  # Dask gives each a level of its own.
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="distributed")
    connection = contextlib.ExitStack()
    try:
        runner = connection.enter_context(DaskTaskRunner(address=address, client_kwargs={"timeout": CONNECT_SECONDS}))
        try:
            cluster = Cluster(_within(ANSWER_SECONDS, lambda: runner.client), address)
        except Exception as error:  # Whatever answers there may send anything.
            raise _unusable(address, f"it does not answer as a scheduler: {first_line(error)}") from None
        cluster.check_workers()
        yield cluster
    finally:
        with contextlib.suppress(Exception):
            _within(CONNECT_SECONDS, connection.close)


class Cluster:
    """The scheduler keeps each call's arguments, and so can give a dead worker's calls to another."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    def check_workers(self) -> None:
        self._await_a_worker()
        for package in SHARED_PACKAGES:
            for worker, theirs in self._ask_workers(version, package).items():
                if not isinstance(theirs, OSError) and theirs != version(package):
                    has = f"{package} {theirs}" if isinstance(theirs, str) else f"no {package}"
                    raise WearoutError(
                        f"The Dask worker {worker} has {has}, and this machine has {version(package)}. "
                        "Install the same releases on every worker."
                    )

    def workers_that(self, agree: Callable[..., bool], *arguments: Any) -> list[str]:
        return [worker for worker, answer in self._ask_workers(agree, *arguments).items() if answer is True]

    def map_batches(self, function: Callable[..., Result], batches: Iterable[tuple[Any, ...]]) -> list[Result]:
        with self._explaining():
            futures = [self._client.submit(function, *batch, pure=False) for batch in batches]
            return [self._result(future) for future in futures]

    def call(self, find_workers: Callable[[], list[str]], function: Callable[..., Result], *arguments: Any) -> Result:
        """Call a function on one of some workers. If they all go, others are looked for, such as restarted ones."""
        for _ in range(TRIES):
            self._await_a_worker()
            if not (workers := find_workers()):
                break
            with self._explaining(), contextlib.suppress(_WorkersGone):
                return self._result(self._client.submit(function, *arguments, pure=False, workers=workers), workers)
        raise _unusable(self._address, "the workers that reach the site have all ended")

    def _result(self, future: Any, workers: Sequence[str] = ()) -> Any:
        """Dask itself would wait for ever on a cluster that has lost its workers, or whose scheduler is frozen."""
        while True:
            try:
                return future.result(timeout=POLL_SECONDS)
            except TimeoutError:
                if future.done():
                    continue
                if workers and self._workers().isdisjoint(workers):
                    future.release()
                    raise _WorkersGone from None
                self._await_a_worker()

    def _await_a_worker(self) -> None:
        deadline = time.monotonic() + WORKER_SECONDS
        while not self._workers():
            if time.monotonic() > deadline:
                raise _unusable(self._address, f"it has had no worker for {WORKER_SECONDS} seconds")
            time.sleep(0.2)

    def _workers(self) -> set[str]:
        with self._explaining():
            return set(_within(ANSWER_SECONDS, self._client.nthreads))

    def _ask_workers(self, function: Callable[..., Any], *arguments: Any) -> dict[str, Any]:
        with self._explaining():
            return _within(ANSWER_SECONDS, partial(self._client.run, function, *arguments, on_error="return"))

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except _NoAnswer as error:
            raise _unusable(self._address, str(error)) from None
        except KilledWorker:
            raise _unusable(self._address, "one piece of work ended several workers, which may lack memory") from None
        except (CancelledError, OSError):
            raise _unusable(self._address, "the connection was lost") from None
        except WearoutError:
            raise
        except Exception:
            if self._client.status != "running":
                raise _unusable(self._address, "the connection was lost") from None
            raise


class _NoAnswer(Exception):
    pass


class _WorkersGone(Exception):
    pass


def _within(seconds: float, function: Callable[[], Result]) -> Result:
    """The function's result. If it takes longer, it is left behind in its thread."""
    result = in_background(function)
    if not wait([result], seconds).done:
        raise _NoAnswer(f"it has not answered for {seconds} seconds")
    return result.result()


def _unusable(address: str, cause: str) -> WearoutError:
    return WearoutError(
        f"The Dask cluster at {address} cannot be used ({cause}). "
        "Check its scheduler and workers, or leave out --dask to run on this machine."
    )
