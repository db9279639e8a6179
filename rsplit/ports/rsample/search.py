"""The range search that the sliding functions share: which anchors fit, and their windows."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rsplit.base.arrays import Array, Ints, as_array
from rsplit.base.checks import flag, whole
from rsplit.base.errors import SplitError
from rsplit.base.limits import MAX_FOLDS, check_folds
from rsplit.plan.table import make_bounds
from rsplit.tables.axis import Axis


class Reach(NamedTuple):
    """Ascending values, and the ends of each one's windows. ``None`` is no end."""

    values: Array
    train_from: Array | None
    test_from: Array
    test_to: Array | None
    noise: float = 0  # how far rounding may have moved an end


class Thinning(NamedTuple):
    complete: bool
    step: int
    skip: int

    @classmethod
    def read(cls, complete: object, step: object, skip: object) -> "Thinning":
        return cls(flag("complete", complete), whole("step", step, 1), whole("skip", skip, 0))

    def keep(self, fitting: range) -> range:
        anchors = fitting[self.skip :: self.step]
        check_folds(len(anchors), "raise step")
        return anchors


def find_anchors(reach: Reach, thinning: Thinning) -> Ints:
    return as_array(thinning.keep(_fitting(reach, thinning.complete)))


def _fitting(reach: Reach, complete: bool) -> range:
    """The positions whose windows lie within the values."""
    values = reach.values
    if not len(values):
        return range(0)
    first = np.searchsorted(reach.test_from, values[0])
    if complete and reach.train_from is not None:
        first = max(first, np.searchsorted(reach.train_from, values[0]))
    if reach.test_to is None:
        return range(first, len(values))
    return range(first, np.searchsorted(reach.test_to, values[-1], side="right"))


def check_fold_limit(axis: Axis, reach_on: Callable[[Axis], Reach], thinning: Thinning) -> None:
    """Count the folds of a long column by bisection, before any array of its length is made."""

    def side_of(row: int) -> int:
        probe = axis._replace(values=axis.values[[0, row, -1]])
        fitting = _fitting(reach_on(probe), thinning.complete)
        return -1 if fitting.start > 1 else int(fitting.stop <= 1)

    rows = range(len(axis.values))
    if len(rows) <= MAX_FOLDS:
        return
    try:
        fitting = rows[bisect_left(rows, 0, key=side_of) : bisect_right(rows, 0, key=side_of)]
    except SplitError:
        return  # the full column raises it again, with the right row
    thinning.keep(fitting)


def search(reach: Reach, anchors: Ints, slack: float = 0) -> Ints:
    """Each anchor's windows as positions among the values."""

    def start(ends: Array) -> Ints:
        return np.searchsorted(reach.values, ends[anchors] - slack)

    def stop(ends: Array) -> Ints:
        return np.searchsorted(reach.values, ends[anchors] + slack, side="right")

    return make_bounds(
        0 if reach.train_from is None else start(reach.train_from),
        stop(reach.values),
        start(reach.test_from),
        len(reach.values) if reach.test_to is None else stop(reach.test_to),
    )
