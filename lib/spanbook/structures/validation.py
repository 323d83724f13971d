"""Checks of a solver's input, with messages that name the key."""

import math
from collections.abc import Collection
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError


def finite(key: str, value: ArrayLike) -> NDArray[np.float64]:
    """Return a number or an array of numbers as floats, refusing NaN and infinity."""
    if type(value) is float and math.isfinite(value):
        return np.asarray(value)
    try:
        # A unit would be stripped without conversion.
        given = None if hasattr(value, "units") else np.asarray(value)
    except ValueError:
        given = None
    if given is None or given.dtype.kind not in "iuf":
        raise InputError(f"{key} must be a plain number in SI units, not {value!r}")
    numbers = given.astype(float, copy=False)
    good = np.isfinite(numbers)
    if not good.all():
        raise InputError(f"{key} must be finite, not {numbers[~good].flat[0]}")
    return numbers


def positive(key: str, value: ArrayLike) -> NDArray[np.float64]:
    """Return a size or an array of sizes as floats, refusing any that is not above zero."""
    numbers = finite(key, value)
    if (numbers <= 0).any() if numbers.ndim else float(numbers) <= 0:
        raise InputError(f"{key} must be positive, not {numbers.min():g}")
    return numbers


def single(key: str, numbers: NDArray[np.float64]) -> float:
    """Refuse an array where a solver does not broadcast."""
    if numbers.ndim:
        raise InputError(f"{key} must be one number, not an array")
    return float(numbers)


def count(key: str, value: object, least: int, most: int) -> int:
    """Return a whole number within its limits."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{key} must be a whole number, not {value!r}")
    if not least <= int(value) <= most:
        raise InputError(f"{key} must be between {least} and {most}, not {value}")
    return int(value)


def label(key: str, value: object) -> str:
    """Return a name that the user chose, without the spaces around it."""
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{key} must be a name in quotes, not {value!r}")
    return value.strip()


def choice(key: str, value: object, options: Collection[str]) -> str:
    """Return one of the named options."""
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{key} must be one of {', '.join(options)}, not {value!r}")
    return value
