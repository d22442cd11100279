"""The Prefect server that `wearout serve` starts when the user has none. Its database is only a log of recent runs."""

import contextlib
import os
import socket
import sqlite3
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from wearout.flows.console import log
from wearout.flows.orchestration.companion import Companion, server_companion
from wearout.flows.orchestration.environment import LOOPBACK, own_server_settings
from wearout.tasks.foundations.errors import UsageError, WearoutError

USUAL_PORT = 4200
DATABASE_FILE = "prefect.db"


@contextlib.contextmanager
def local_server(home: Path, port: int | None) -> Iterator[Companion]:
    """A ready server with its UI, on loopback, whose address is in PREFECT_API_URL."""
    home.mkdir(parents=True, exist_ok=True)
    listener = _listen(port)
    port = listener.getsockname()[1]
    os.environ.pop("PREFECT_API_KEY", None)
    os.environ.update(
        own_server_settings(home, port, (home / DATABASE_FILE).as_posix()),
        PREFECT_SERVER_UI_STATIC_DIRECTORY=str(home / "ui"),
        PREFECT_SERVER_UI_API_URL="/api",
        # By default any web page that the user opens could start runs.
        PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS=f"http://{LOOPBACK}:{port}",
        PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED="events,flow_runs",
    )
    import_module("prefect.flow_engine")
    from wearout.flows.orchestration.api import serve_everything

    if not _is_sound(home / DATABASE_FILE):
        _start_afresh(home)
    with contextlib.ExitStack() as running:
        server = running.enter_context(server_companion(serve_everything, listener))
        try:
            server.wait_until_ready()
        except WearoutError:
            # Most likely the database is of a later Prefect, or a kill cut its migration short.
            running.close()
            _start_afresh(home)
            server = running.enter_context(server_companion(serve_everything, _listen(port)))
            server.wait_until_ready()
        log(f"Prefect's UI is at http://{LOOPBACK}:{port}")
        yield server


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((LOOPBACK, 0))
        raise UsageError(f"Port {port} cannot be used ({os.strerror(error.errno or 0)}). Choose another.") from None


def _is_sound(database: Path) -> bool:
    try:
        with contextlib.closing(sqlite3.connect(database)) as db:
            return db.execute("pragma quick_check").fetchall() == [("ok",)]
    except sqlite3.Error:
        return False


def _start_afresh(home: Path) -> None:
    log(f"Prefect's log of past runs in {home} cannot be used, and starts afresh. No results are lost.")
    for file in home.glob(f"{DATABASE_FILE}*"):
        file.unlink()
