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
from wearout.tasks.foundations.process import is_taken_over

RARELY_USED = ("scipy.stats", "altair")
"""Great Expectations imports these for its tests of distributions alone, and they take a third of its start."""
CONNECTORS = ("sqlalchemy", "boto3", "botocore")
"""It imports these if it finds them, to reach databases and S3, and they take a quarter of its start."""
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


@contextlib.contextmanager
def configured_once() -> Iterator[None]:
    """A validation asks an expectation for its `configuration` some eighty times, and it is built anew at each."""
    base = library().expectations.Expectation
    afresh = base.configuration
    known: dict[int, tuple[Any, Any]] = {}

    def remembered(expectation: Any) -> Any:
        if id(expectation) not in known:
            known[id(expectation)] = afresh.fget(expectation), expectation  # Kept, so that its id stays its own.
        return known[id(expectation)][0]

    base.configuration = property(remembered)
    try:
        yield
    finally:
        base.configuration = afresh


@cache
def _import() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    with _no_garbage_collected():
        import_in_turn("pandas")  # By its front door, which pyarrow may be using in another thread.
        with _not_found(CONNECTORS if is_taken_over() else ()), _imported_on_use(RARELY_USED), _fields_copied_lightly():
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
        if is_taken_over():
            gc.freeze()
        if was_enabled:
            gc.enable()


@contextlib.contextmanager
def _not_found(names: tuple[str, ...]) -> Iterator[None]:
    """This thread cannot import these packages meanwhile. Other threads can."""
    finder = _NotFound(names)
    # Another thread may be going through the list, which is therefore replaced and not changed.
    sys.meta_path = [finder, *sys.meta_path]
    try:
        yield
    finally:
        sys.meta_path = [other for other in sys.meta_path if other is not finder]


class _NotFound:
    def __init__(self, names: tuple[str, ...]) -> None:
        self.names, self.thread = names, threading.current_thread()

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in self.names and threading.current_thread() is self.thread:
            raise ModuleNotFoundError(name=name)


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
