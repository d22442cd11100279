"""A server in a second process, which ends when the first does, even if that is killed."""

import contextlib
import multiprocessing
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from wearout.tasks.foundations.errors import WearoutError

START_SECONDS = 300
Serve = Callable[[socket.socket, Callable[[], None]], None]
"""Serves on a socket for ever, and calls its second argument once it can answer."""


class Companion:
    """The first process's view of the second."""

    def __init__(self, process: BaseProcess, news: Connection) -> None:
        self.process, self._news = process, news

    def wait_until_ready(self) -> None:
        try:
            problem = self._news.recv() if self._news.poll(START_SECONDS) else "it took too long"
        except (EOFError, OSError):
            problem = "its process ended"
        if problem:
            raise WearoutError(f"Prefect's local server did not start ({problem}). Run again, or reinstall Wearout.")


@contextlib.contextmanager
def server_companion(serve: Serve, listener: socket.socket) -> Iterator[Companion]:
    """Start `serve` without waiting for it. On Linux it is forked, and so need not import anything again."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    news, sender = context.Pipe(duplex=False)
    process = context.Process(target=_serve_until_orphaned, args=(serve, listener, sender), daemon=True)
    process.start()
    sender.close()
    listener.close()
    try:
        yield Companion(process, news)
    finally:
        # A kill leaves its database sound. A polite stop prints tracebacks.
        process.kill()
        process.join()


def _serve_until_orphaned(serve: Serve, listener: socket.socket, news: Connection) -> None:
    # A signal to the whole group is the first process's to act on: it needs the server while it stops.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    silence = os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(silence, stream)

    def serve_and_end() -> None:
        try:
            serve(listener, lambda: news.send(None))
        except BaseException as error:
            news.send(f"{type(error).__name__}: {error}".splitlines()[0])
        finally:
            os._exit(1)

    # Off the main thread, uvicorn leaves the signals alone.
    threading.Thread(target=serve_and_end, daemon=True).start()
    if parent := multiprocessing.parent_process():
        parent.join()
    os._exit(0)
