"""Names for the array types that the mathematics takes and returns."""

from collections.abc import Callable, Iterable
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


def quiet(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For batched code in which NaN and infinity are answers: one group's 0/0 is no cause for a warning."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with np.errstate(all="ignore"):
            return function(*arguments, **keywords)

    return call
