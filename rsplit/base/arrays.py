"""Array types and the few NumPy idioms used in several layers."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Array: TypeAlias = NDArray[Any]


def as_array(numbers: range) -> Ints:
    return np.arange(numbers.start, numbers.stop, numbers.step, dtype=np.int64)


def window(start: int, stop: int) -> Ints:
    """A read-only ``arange``, which is safe to share."""
    numbers = np.arange(start, stop, dtype=np.int64)
    numbers.flags.writeable = False
    return numbers


def first_true(mask: Mask) -> int | None:
    return int(mask.argmax()) if mask.any() else None


def first_descent(values: Array) -> int | None:
    """The first position whose value is below the one before it."""
    before = first_true(values[1:] < values[:-1])
    return None if before is None else before + 1


def run_edges(*keys: Array) -> Ints:
    """Where each run of equal keys starts, followed by the length."""
    changes = np.zeros(len(keys[0]) + 1, dtype=bool)
    changes[[0, -1]] = True
    for key in keys:
        changes[1:-1] |= key[1:] != key[:-1]
    return np.flatnonzero(changes)


def chained_ranges(starts: Ints | int, sizes: Ints) -> Ints:
    """``arange(start, start + size)`` for every pair, end to end."""
    chained = np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
    chained += np.arange(len(chained))
    return chained
