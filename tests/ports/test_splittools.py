import math
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rsplit import create_timefolds
from rsplit.ports.splittools import _long_double_sum
from tests.support import quirks_expected, refused, spans, warns_once

BLOCKS = [(1, 17), (18, 34), (35, 51), (52, 68), (69, 85), (86, 100)]


def test_the_manuals_examples():
    y = np.random.default_rng(0).random(100)
    extending = [((1, before[1]), block) for before, block in pairwise(BLOCKS)]
    assert spans(create_timefolds(y, one_based=True)) == extending
    assert create_timefolds(y).names == ["Fold1", "Fold2", "Fold3", "Fold4", "Fold5"]
    assert create_timefolds(y, use_names=False).names is None
    moving = create_timefolds(y, use_names=False, type="moving", one_based=True)
    assert spans(moving) == list(pairwise(BLOCKS))


@quirks_expected
def test_both_obvious_block_sizes_are_wrong():
    assert len(create_timefolds(147, k=48)[0].train) == 4
    assert len(create_timefolds(18, k=5)[0].train) == 3


def test_empty_blocks_warn():
    with warns_once("that gives 4 folds"):
        assert len(create_timefolds(10, k=5)) == 4
    with warns_once("empty windows"):
        assert spans(create_timefolds(10, k=5, type="mov"))[-1] == ((8, 9), None)


def test_only_the_length_of_y_matters():
    for y in ([None] * 12, pd.DataFrame({"a": [math.nan] * 12}), np.zeros((12, 3)), 12.0):
        assert create_timefolds(y) == create_timefolds(12)
    assert create_timefolds(12, type=None) == create_timefolds(12)
    with refused("y has 1 row"):
        create_timefolds([1])


@quirks_expected
@given(st.integers(2, 400), st.integers(2, 60))
def test_blocks_tile_the_series(n, k):
    moving = create_timefolds(n, k, type="moving")
    assert len(moving) == k
    assert np.concatenate([moving[0].train, *moving.test]).tolist() == list(range(n))
    for train, test in create_timefolds(n, k):
        assert [*train, *test] == list(range(test[-1] + 1))


@pytest.mark.skipif(np.finfo(np.longdouble).nmant != 63, reason="no 80-bit floats on this machine")
def test_the_emulated_sum_is_the_processors():
    counts = [*range(3, 300), *range(4000, 9000, 7), 1_000_003]
    for count in counts:
        summed = np.cumsum(np.full(count, 1 / count, dtype=np.longdouble))[-1]
        assert _long_double_sum(1 / count, count) == float(summed), count
