"""Prefect's own API on a socket, with its UI and scheduler."""

import asyncio
import gc
import socket
from collections.abc import Callable

import uvicorn


def serve_everything(listener: socket.socket, ready: Callable[[], None]) -> None:
    """What `prefect server start` serves."""
    from prefect.server.api.server import create_app

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            if self.started:
                gc.freeze()
                ready()

    app = create_app()
    # A busy client may be slow to answer a ping, or to send its next request.
    config = uvicorn.Config(app, log_config=None, access_log=False, ws_ping_interval=None, timeout_keep_alive=600)
    asyncio.run(Server(config).serve([listener]))
