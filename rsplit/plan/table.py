"""The one idea: a scheme is a table of contiguous windows, four integers a fold."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rsplit.base.arrays import Ints, window
from rsplit.plan.names import Names
from rsplit.tables.axis import Axis

# How the original nests its result: two lists (tscv, caret), a list of folds (splitTools),
# or a table of splits and ids (rsample, timetk).
Layout: TypeAlias = Literal["sides", "folds", "rset"]

_FEWEST_STRIDED = 64
_LARGEST_BATCH = 4096
_SPARE_ROWS = 2**20


class Plan(NamedTuple):
    """Windows, and all else that is known of them.

    ``bounds`` has the rows train start, train stop, test start and test stop, with a column for
    each fold. They are 0-based and half-open, and an empty window is ``0, 0``.
    """

    bounds: Ints
    n_rows: int | None  # None where a file does not say
    base: int = 0
    names: Names | None = None
    layout: Layout = "sides"
    data: Any = None
    order: Ints | None = None  # the caller's position of each row, where the original sorts
    dates: Axis | None = None

    @property
    def n_folds(self) -> int:
        return int(self.bounds.shape[1])

    @property
    def extent(self) -> int:
        """The rows that a picture must span: the data, and any window past its end."""
        return max(self.n_rows or 0, int(self.bounds.max(initial=0)))

    def select(self, folds: slice) -> "Plan":
        names = None if self.names is None else self.names[folds]
        return self._replace(bounds=self.bounds[:, folds], names=names)


def make_bounds(
    train_start: Ints | int, train_stop: Ints | int, test_start: Ints | int, test_stop: Ints | int
) -> Ints:
    ends = np.broadcast_arrays(train_start, train_stop, test_start, test_stop)
    bounds = np.array(ends, dtype=np.int64).reshape(4, -1)
    for side in (bounds[:2], bounds[2:]):
        if (empty := side[0] >= side[1]).any():
            side[:, empty] = 0
    return bounds


def sizes(bounds: Ints) -> Ints:
    """Training sizes in the first row, test sizes in the second."""
    return bounds[1::2] - bounds[::2]


def index_pairs(
    bounds: Ints, base: int = 0, order: Ints | None = None
) -> Iterator[tuple[Ints, Ints]]:
    """Every fold's two read-only index arrays, looked up in ``order`` if there is one."""
    if order is not None:
        order = order.view()
        order.flags.writeable = False
        return _slices(order, bounds)
    return chain.from_iterable(_pairs(batch, base) for batch in _batches(bounds))


def _batches(bounds: Ints) -> Iterator[Ints]:
    """Growing batches, so that a look at the first fold pays for that fold alone."""
    start, size = 0, 1
    while start < bounds.shape[1]:
        yield bounds[:, start : start + size]
        start, size = start + size, min(8 * size, _LARGEST_BATCH)


def _pairs(batch: Ints, base: int) -> Iterator[tuple[Ints, Ints]]:
    """Views of one shared array, unless that array would dwarf the folds themselves."""
    low, high = int(batch.min()), int(batch.max())
    if high - low <= _SPARE_ROWS + 2 * sizes(batch).max():
        return _slices(window(low + base, high + base), batch - low)
    return ((window(a, b), window(c, d)) for a, b, c, d in (batch + base).T.tolist())


def _slices(numbers: Ints, bounds: Ints) -> Iterator[tuple[Ints, Ints]]:
    return zip(_views(numbers, *bounds[:2]), _views(numbers, *bounds[2:]), strict=True)


def _views(numbers: Ints, starts: Ints, stops: Ints) -> Iterator[Ints]:
    """Evenly spaced windows of one size are rows of a strided view, which beats slicing."""
    if len(starts) >= _FEWEST_STRIDED:
        step, size = starts[1] - starts[0], stops[0] - starts[0]
        if step and (np.diff(starts) == step).all() and (stops - starts == size).all():
            return iter(sliding_window_view(numbers, int(size))[starts[0] :: step][: len(starts)])
    # A memoryview yields Python integers without building a list of them.
    return map(numbers.__getitem__, map(slice, starts.data, stops.data))
