"""For each library, the few calls that could give a table of windows, and what rules it out.

A candidate is only a guess from the first folds. The caller runs it and keeps it if it matches.
"""

import math
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from rsplit.base.arrays import Ints
from rsplit.base.errors import SplitError
from rsplit.plan.rolling import Rolling
from rsplit.plan.table import make_bounds, sizes
from rsplit.ports.caret import createTimeSlices
from rsplit.ports.matlab.partition import tspartition
from rsplit.ports.rsample.rolling import rolling_origin
from rsplit.ports.rsample.sliding import sliding_window
from rsplit.ports.splittools import create_timefolds
from rsplit.ports.timetk import WORDS, newest_first
from rsplit.ports.tscv.index import split_index

Arguments = dict[str, Any]


class Guess(NamedTuple):
    """The scheme that the first two folds suggest."""

    n: int
    n_folds: int
    origin: int
    horizon: int
    lag: int
    step: int | None
    from_first_row: bool
    smallest: int
    largest: int


def guess(bounds: Ints, n: int) -> Guess:
    _, origin, test_start, test_stop = bounds[:, 0].tolist()
    count, train = bounds.shape[1], sizes(bounds)[0]
    step = abs(int(bounds[1, 1]) - origin) if count > 1 else None
    lag = origin - test_start if test_stop else -n  # an empty test set starts past the end
    size_range = int(train.min()), int(train.max())
    return Guess(n, count, origin, test_stop - origin, lag, step, not bounds[0].any(), *size_range)


def _unless(default: object, **arguments: Any) -> Arguments:
    return {name: value for name, value in arguments.items() if value != default}


def _skip(g: Guess, spare_rows: int = 0) -> int:
    """For a single fold, just enough to leave no room for another."""
    return g.step - 1 if g.step else max(g.n + spare_rows - g.horizon - g.origin, 0)


def _expands(g: Guess) -> bool:
    return g.from_first_row and g.n_folds > 1


def _split_index(g: Guess) -> Iterator[Arguments]:
    mode = {"mode": "stretch"} if _expands(g) else {}
    for exceed in (False, True):
        counts = _unless(0, n_skip=_skip(g, exceed * g.horizon), n_lag=g.lag)
        yield {
            "n_init": g.origin,
            "n_ahead": g.horizon,
            **counts,
            **mode,
            **_unless(0, exceed=exceed),
        }


def _create_timefolds(g: Guess) -> Iterator[Arguments]:
    if not g.from_first_row:
        yield {"k": g.n_folds, "type": "moving"}
    else:  # rounding up can leave fewer folds than k
        yield from ({"k": k} for k in range(max(g.n_folds, 2), g.n_folds + 4))


def _time_slices(g: Guess) -> Iterator[Arguments]:
    fixed = _unless(True, fixedWindow=not _expands(g))
    yield {"initialWindow": g.origin, "horizon": g.horizon, **fixed, **_unless(0, skip=_skip(g))}


def _rolling_origin(g: Guess) -> Iterator[Arguments]:
    rest = _unless(True, cumulative=g.from_first_row) | _unless(0, skip=_skip(g), lag=g.lag)
    yield {"initial": g.origin, "assess": g.horizon, **rest}


def _sliding_window(g: Guess) -> Iterator[Arguments]:
    lookback = math.inf if _expands(g) else g.largest - 1
    complete = _expands(g) or g.smallest == g.largest
    skip = g.origin - (g.largest if complete and not _expands(g) else 1)
    step = g.step or g.n - g.origin + 1
    for stop in (g.horizon, math.inf):
        window = {"lookback": lookback, **_unless(1, assess_start=1 - g.lag), "assess_stop": stop}
        yield window | _unless(1, complete=complete, step=step) | _unless(0, skip=skip)


def _time_series_cv(g: Guess) -> Iterator[Arguments]:
    rest = _unless(1, skip=g.step or 1) | _unless(0, lag=g.lag, cumulative=_expands(g))
    call = {"initial": g.smallest, "assess": g.horizon, **rest}
    yield from (call, call | {"slice_limit": g.n_folds})


def _timetk_bounds(
    n: int,
    initial: int,
    assess: int,
    skip: int = 1,
    lag: int = 0,
    cumulative: bool = False,
    slice_limit: int | None = None,
) -> Ints:
    """The port's own arithmetic, which needs no frame of n timestamps."""
    return newest_first(Rolling(initial, assess, skip, lag, not cumulative, WORDS), n, slice_limit)


def _tspartition(g: Guess) -> Iterator[Arguments]:
    gap, test = _unless(0, GapSize=-g.lag), g.horizon + g.lag
    if g.n_folds == 1:
        yield {"kind": "Holdout", "t_or_p": test, **gap}
    slides = g.smallest == g.largest
    call = {"kind": "SlidingWindow" if slides else "ExpandingWindow", "t_or_p": g.n_folds, **gap}
    if not slides and not g.from_first_row:
        call["MaxTrainSize"] = g.largest
    optional = {"TrainSize" if slides else "MinTrainSize": g.smallest, "TestSize": test}
    optional |= _unless(None, StepSize=g.step)
    for direction in ({}, {"Direction": "forward"}):
        for size in range(len(optional) + 1):
            yield from (
                call | dict(some) | direction for some in combinations(optional.items(), size)
            )


def _time_series_split(g: Guess) -> Iterator[Arguments]:
    cap = {} if g.from_first_row else {"max_train_size": g.largest}
    call = {"n_splits": g.n_folds, **cap, **_unless(0, gap=-g.lag)}
    yield from (call, call | {"test_size": g.horizon + g.lag})


def _scikit_learn_bounds(
    n: int, n_splits: int, max_train_size: int = 0, test_size: int = 0, gap: int = 0
) -> Ints:
    """``TimeSeriesSplit`` as its manual describes it, so that translating needs no scikit-learn."""
    test_size = test_size or n // (n_splits + 1)
    if not 2 <= n_splits < n or test_size < 1 or n - max(gap, 0) - test_size * n_splits < 1:
        raise SplitError("TimeSeriesSplit needs two or more folds that fit")
    starts = np.arange(n - n_splits * test_size, n, test_size)
    first = np.maximum(starts - gap - (max_train_size or n), 0)
    return make_bounds(first, np.minimum(starts - gap, n), starts, starts + test_size)


class Target(NamedTuple):
    home: str  # its R package, or MATLAB, or scikit-learn
    first: str  # what stands for the data: n itself, a vector y, a frame, or nothing
    run: Callable[..., Any]
    candidates: Callable[[Guess], Iterator[Arguments]]
    refuses: str  # the features of a scheme that it cannot give; see reasons.py


_ROLLING = "newest empty uneven ragged growing late_start"
TARGETS = {
    "split_index": Target("tscv", "n", split_index, _split_index, _ROLLING),
    "create_timefolds": Target(
        "splitTools",
        "y",
        create_timefolds,
        _create_timefolds,
        "newest beyond uneven overlap gap late_start early_end unlike_blocks",
    ),
    "createTimeSlices": Target(
        "caret", "y", createTimeSlices, _time_slices, f"beyond overlap gap {_ROLLING}"
    ),
    "rolling_origin": Target(
        "rsample", "data", rolling_origin, _rolling_origin, f"beyond {_ROLLING}"
    ),
    "sliding_window": Target(
        "rsample", "data", sliding_window, _sliding_window, "newest beyond uneven overlap"
    ),
    "time_series_cv": Target(
        "timetk",
        "data",
        _timetk_bounds,
        _time_series_cv,
        "beyond empty uneven ragged growing early_end oldest",
    ),
    "tspartition": Target(
        "MATLAB", "n", tspartition, _tspartition, "newest beyond empty uneven ragged overlap"
    ),
    "TimeSeriesSplit": Target(
        "scikit-learn",
        "",
        _scikit_learn_bounds,
        _time_series_split,
        "newest beyond empty single uneven ragged early_end apart",
    ),
}
