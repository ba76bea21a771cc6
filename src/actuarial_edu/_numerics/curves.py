"""A function of age or time that the user wrote."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from .._types import Array
from ..errors import InputError


def values_of(function: Callable[[Any], Any], points: Array, name: str) -> Array:
    """Evaluate a function written for arrays, or for one number at a time with `math` and `if`."""
    if not callable(function):
        raise InputError(f"{name} must be a function, but it is {function!r}.")

    def at(point: float) -> float:
        try:
            return float(function(point))
        except OverflowError:
            return np.inf
        except (TypeError, ValueError, ZeroDivisionError) as error:
            raise InputError(
                f"{name} must give a number at {point:.12g}, but it fails there: {error}."
            ) from error

    with np.errstate(all="ignore"), warnings.catch_warnings():
        # Some NumPy versions only warn when `math` is handed an array of one number.
        warnings.simplefilter("error", DeprecationWarning)
        try:
            values = np.asarray(function(points.flatten()), dtype=float)
            if values.shape == (points.size,):
                return values.reshape(points.shape)
        except (TypeError, ValueError, IndexError, AttributeError, DeprecationWarning):
            pass
        return np.array([at(point) for point in points.ravel().tolist()]).reshape(points.shape)


def name_of(function: Callable[[Any], Any]) -> str:
    """A short name for a repr, with no memory address."""
    return getattr(function, "__name__", type(function).__name__)
