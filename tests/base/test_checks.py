import math

import numpy as np
import polars as pl
import pytest

from rsplit import Holdout, create_timefolds, split_index
from tests.support import refused


@pytest.mark.parametrize("count", [17.0, np.int8(17), np.uint64(17), np.float32(17)])
def test_whole_floats_and_numpy_numbers_are_counts(count):
    assert split_index(180, 120, 18, count) == split_index(180, 120, 18, 17)


@pytest.mark.parametrize("count", [17.5, math.nan, True, np.True_, -1, math.inf, 10**400])
def test_other_numbers_are_refused_by_name(count):
    with refused("n_skip = "):
        split_index(180, 120, 18, count)


@pytest.mark.parametrize("count", ["17", None, [17], np.timedelta64(17, "D")])
def test_other_types_are_type_errors(count):
    with pytest.raises(TypeError, match="n_skip = .* pass a number"):
        split_index(180, 120, 18, count)


@pytest.mark.parametrize("value", ["FALSE", None, 2])
def test_a_flag_is_not_guessed_from_truthiness(value):
    with pytest.raises(TypeError, match="exceed = .* True or False"):
        split_index(9, 4, 2, exceed=value)


def test_a_type_error_names_the_library_and_does_not_print_a_table():
    with pytest.raises(TypeError, match="^ts = <Series> has type polars.Series; pass"):
        Holdout(pl.Series(range(99)))


def test_a_choice_must_be_text_and_the_error_lists_the_options():
    with pytest.raises(TypeError, match="type = 1"):
        create_timefolds(9, type=1)
    with refused("'extending', 'moving'"):
        create_timefolds(9, type="sliding")
