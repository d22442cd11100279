"""Doing the batches of mathematics on a Dask cluster.

A batch goes out as a plain function and its arrays. A Prefect task would make each worker report to Prefect's server,
which listens on this machine's loopback only. So a worker needs Wearout installed, and neither a disk nor a server.
"""

import contextlib
import logging
import socket
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, TypeVar
from urllib.parse import urlsplit

from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.service.failures import first_line

if TYPE_CHECKING:
    from wearout.tasks.pipeline.analyse.batches import BatchMap

Result = TypeVar("Result")

CONNECT_SECONDS = 5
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
def on_cluster(address: str) -> Iterator["BatchMap"]:
    """A `map_batches` that runs on the cluster whose scheduler is at `address`."""
    from prefect_dask import DaskTaskRunner

    # Wearout says what went wrong once, in its own words.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="distributed")
    with DaskTaskRunner(address=address, client_kwargs={"timeout": CONNECT_SECONDS}) as runner:
        try:
            cluster = _Cluster(runner.client, address)
        except Exception as error:  # Whatever answers there may send anything.
            raise _unusable(address, f"it does not answer as a scheduler: {first_line(error)}") from None
        cluster.check_workers()
        yield cluster.map_batches


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    def check_workers(self) -> None:
        self._await_a_worker()
        for package in SHARED_PACKAGES:
            with self._explaining():
                found = self._client.run(version, package, on_error="return")
            for worker, theirs in found.items():
                if not isinstance(theirs, OSError) and theirs != version(package):
                    has = f"{package} {theirs}" if isinstance(theirs, str) else f"no {package}"
                    raise WearoutError(
                        f"The Dask worker {worker} has {has}, and this machine has {version(package)}. "
                        "Install the same releases on every worker."
                    )

    def map_batches(self, function: Callable[..., Result], batches: Iterable[tuple[Any, ...]]) -> list[Result]:
        """The scheduler keeps each batch's arguments, and so can give a dead worker's batches to another."""
        with self._explaining():
            futures = [self._client.submit(function, *batch, pure=False) for batch in batches]
            return [self._result(future) for future in futures]

    def _result(self, future: Any) -> Any:
        """Dask itself would wait for ever on a cluster that has lost all its workers."""
        while True:
            try:
                return future.result(timeout=WORKER_SECONDS)
            except TimeoutError:
                self._await_a_worker()

    def _await_a_worker(self) -> None:
        deadline = time.monotonic() + WORKER_SECONDS
        with self._explaining():
            while not self._client.nthreads():
                if time.monotonic() > deadline:
                    raise _unusable(self._address, f"it has had no worker for {WORKER_SECONDS} seconds")
                time.sleep(0.2)

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        try:
            yield
        except KilledWorker:
            raise _unusable(self._address, "one batch ended several workers, which may lack memory") from None
        except (CancelledError, OSError):
            raise _unusable(self._address, "the connection was lost") from None
        except Exception:
            if self._client.status != "running":
                raise _unusable(self._address, "the connection was lost") from None
            raise


def _unusable(address: str, cause: str) -> WearoutError:
    return WearoutError(
        f"The Dask cluster at {address} cannot be used ({cause}). "
        "Check its scheduler and workers, or leave out --dask to run on this machine."
    )
