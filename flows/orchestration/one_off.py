"""Prefect for the length of one command."""

import contextlib
import os
import socket
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

from wearout.flows.orchestration.companion import server_companion
from wearout.flows.orchestration.environment import (
    LOOPBACK,
    check_users_server,
    configure,
    own_server_settings,
    users_server,
)

# Nobody can read this server's logs, and it is the client's own version.
NOTHING_EXTRA = {
    "PREFECT_LOGGING_TO_API_ENABLED": "false",
    "PREFECT_CLIENT_CSRF_SUPPORT_ENABLED": "false",
    "PREFECT_CLIENT_SERVER_VERSION_CHECK_ENABLED": "false",
}


@contextlib.contextmanager
def prefect_for_one_command(home: Path, meanwhile: Callable[[], object]) -> Iterator[None]:
    """The server in PREFECT_API_URL, or else a private one, which starts on another core during `meanwhile`."""
    configure(home)
    if users_server():
        check_users_server()
        yield
        return
    listener = socket.create_server((LOOPBACK, 0))
    os.environ.pop("PREFECT_API_KEY", None)
    os.environ.update(own_server_settings(home, listener.getsockname()[1], ":memory:") | NOTHING_EXTRA)
    # Both processes need the client, so it is imported before they part.
    import_module("prefect.flow_engine")
    from prefect.events.worker import EventsWorker

    from wearout.flows.orchestration.api import serve_one_command

    with server_companion(serve_one_command, listener) as server:
        meanwhile()
        server.wait_until_ready()
        try:
            yield
        finally:
            EventsWorker.drain_all(timeout=5)
