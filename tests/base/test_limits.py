import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest

import rsplit
from tests.support import CONTEXT, refused, spans

LARGEST = 2_147_483_647
LONG = pd.DataFrame({"id": 1, "time": np.arange(30_000), "value": 0.0})


def peak_bytes(job):
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: rsplit.split_index(LARGEST + 1, 5, 1, 10**9), "2,147,483,647"),
        (lambda: rsplit.split_index(LARGEST, 5, 1, 10**9, exceed=True), "2,147,483,647"),
        (lambda: rsplit.create_timefolds(LARGEST + 1), "2,147,483,647"),
        (lambda: rsplit.tspartition(LARGEST + 1, "Holdout"), "2,147,483,647"),
        (lambda: rsplit.create_timefolds(9, LARGEST + 1), "largest integer"),
        (lambda: rsplit.split_index(20_000_002, 1, 1), "20,000,001 folds"),
        (lambda: rsplit.create_timefolds(9, 10**9, type="moving"), "20,000,000"),
        (lambda: rsplit.sliding_window(LARGEST), "20,000,000"),
        (lambda: rsplit.tspartition(LARGEST, "SlidingWindow", 10**8), "20,000,000"),
        (lambda: rsplit.RollingOriginUpdate(np.broadcast_to(0.0, 10**9)), "20,000,000"),
        (lambda: rsplit.split_index(LARGEST, 10**9, 1, 10**9).to_dict(), "200,000,000"),
        (lambda: rsplit.stretch_tsibble(LONG, index="time"), "450,015,000 rows"),
        (lambda: rsplit.make_split(LONG, CONTEXT, "first", 1, 1, mode="stretch"), "max_rows"),
        (lambda: rsplit.tsCV(LONG["value"], min, h=10**5), "3,000,000,000 rows"),
    ],
)
def test_what_is_over_a_limit_is_refused_before_it_is_allocated(call, limit):
    def attempt():
        with refused(limit):
            call()

    assert peak_bytes(attempt) < 20e6


def test_one_small_fold_of_a_two_billion_row_plan_allocates_only_that_fold():
    splits = rsplit.split_index(LARGEST, 10, 2, n_skip=10**8, one_based=True)
    assert spans(splits[-1]) == [((2_100_000_022, 2_100_000_031), (2_100_000_032, 2_100_000_033))]
    assert peak_bytes(lambda: (splits[-1].train, list(splits), list(splits.split()))) < 1e5

    growing = rsplit.rolling_origin(LARGEST, 10, skip=10**8)
    assert peak_bytes(lambda: (next(iter(growing)), growing[-1].test, repr(growing))) < 1e5


def test_the_largest_series_splits_without_overflow():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert (
            rsplit.create_timefolds(LARGEST, one_based=True).to_frame()["test_last"].max()
            == LARGEST
        )


def test_sliding_index_counts_its_folds_before_it_builds_their_windows():
    data = pd.DataFrame({"t": np.arange(20_000_100).view("datetime64[s]")}, copy=False)

    def attempt():
        with refused("20,000,086 folds"):
            rsplit.sliding_index(data, "t", lookback=5, assess_stop=9)

    assert peak_bytes(attempt) < data["t"].nbytes / 2
