"""Names for the array types that the mathematics takes and returns."""

from collections.abc import Callable, Hashable, Iterable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
TextArray = NDArray[np.object_]
Curve = tuple[FloatArray, FloatArray, FloatArray]
"""For each group: a function's value, gradient and Hessian."""
Mapper = Callable[[Callable[..., Any], Iterable[tuple[Any, ...]]], Iterable[Any]]
"""Calls a function on each tuple of arguments, as `itertools.starmap` does, perhaps on other threads or machines."""

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def floats(values: ArrayLike) -> FloatArray:
    return np.asarray(values, dtype=np.float64)


def numbered(keys: Iterable[Hashable]) -> IntArray:
    """The same number for equal keys, counting from 0 in order of first appearance."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)


def log_sum(logs: FloatArray, axis: int = -1) -> FloatArray:
    """ln(sum(exp)) of finite values, at a fraction of the cost of scipy's `logsumexp`."""
    peak = logs.max(axis=axis, keepdims=True)
    total: FloatArray = peak.squeeze(axis) + np.log(np.exp(np.maximum(logs - peak, -50)).sum(axis=axis))
    return total


def quiet(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For batched code in which NaN and infinity are answers: one group's 0/0 is no cause for a warning."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with np.errstate(all="ignore"):
            return function(*arguments, **keywords)

    return call
