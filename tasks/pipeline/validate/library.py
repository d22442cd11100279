"""Starting Great Expectations, without the parts of it that a night never uses."""

import contextlib
import gc
import logging
import os
import sys
import threading
import warnings
from collections.abc import Iterator
from copy import copy, deepcopy
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from wearout.tasks.foundations.background import import_in_turn, in_background

RARELY_USED = ("scipy.stats", "altair")
"""Great Expectations imports these for its tests of distributions alone, and they take a third of its start."""
_STARTING = threading.Lock()
_ONE_AT_A_TIME = threading.Lock()
"""Sites that run side by side share one context, which remembers only its latest batch."""


def start_early() -> None:
    """Begin to import Great Expectations, which takes as long as reading a million rows."""
    in_background(library)


def library() -> Any:
    """The package `great_expectations`."""
    with _STARTING:
        return _import()


def new_context() -> Any:
    """A Data Context that lives in memory and sends nothing anywhere."""
    get_context = library().get_context
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    return get_context(project_config=config, mode="ephemeral")


@contextlib.contextmanager
def alone_and_quiet() -> Iterator[None]:
    """For any use of a context."""
    with _ONE_AT_A_TIME, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


@cache
def _import() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import_in_turn("pandas")  # By its front door, which pyarrow may be using in another thread.
    with _no_garbage_collected(), _imported_on_use(RARELY_USED), _fields_copied_lightly():
        package = import_in_turn("great_expectations")
    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    return package


@contextlib.contextmanager
def _no_garbage_collected() -> Iterator[None]:
    """An import makes objects that stay, so looking for garbage among them only takes time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextlib.contextmanager
def _imported_on_use(names: tuple[str, ...]) -> Iterator[None]:
    """Whatever imports these modules meanwhile gets a stand-in, and later imports get the real one."""
    stand_ins = [_ImportedOnUse(name) for name in names if name not in sys.modules]
    sys.modules.update({module.__name__: module for module in stand_ins})
    try:
        yield
    finally:
        for module in stand_ins:
            module.withdraw()


class _ImportedOnUse(ModuleType):
    """Stands in for a module until something in it is asked for.

    The standard LazyLoader does not serve: `from scipy import stats` alone is enough to set it off.
    """

    def __getattr__(self, name: str) -> Any:
        if name == "__file__":  # `inspect` asks this of every module.
            raise AttributeError(name)
        self.withdraw()
        return getattr(import_module(self.__name__), name)

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            sys.modules.pop(self.__name__, None)


@contextlib.contextmanager
def _fields_copied_lightly() -> Iterator[None]:
    """Great Expectations declares some 370 Pydantic 1 models, and each copies the fields that it inherits.

    A deep copy also rebuilds their types and validators, which nothing ever changes: half a million objects.
    """
    from pydantic.v1.fields import ModelField

    ModelField.__deepcopy__ = _copy_field  # type: ignore[attr-defined]
    try:
        yield
    finally:
        del ModelField.__deepcopy__  # type: ignore[attr-defined]


def _copy_field(field: Any, memo: dict[int, Any]) -> Any:
    own = copy(field)
    own.field_info = copy(field.field_info)
    own.field_info.extra = copy(field.field_info.extra)
    for name in ("class_validators", "validators", "pre_validators", "post_validators"):
        setattr(own, name, copy(getattr(field, name)))
    for name in ("sub_fields", "sub_fields_mapping", "key_field"):
        setattr(own, name, deepcopy(getattr(field, name), memo))
    return own
