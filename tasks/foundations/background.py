"""Work in a thread that nobody need wait for."""

import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import Future
from importlib import import_module
from types import ModuleType
from typing import TypeVar

Result = TypeVar("Result")

_IMPORTING = threading.Lock()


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


def import_in_turn(module: str) -> ModuleType:
    """For large imports in the background. Two threads that enter one library by different doors find it half made."""
    with _IMPORTING:
        return import_module(module)
