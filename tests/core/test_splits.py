import copy
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rsplit
from rsplit import create_timefolds, createTimeSlices, split_index
from tests.support import columns, quirks_expected, refused, spans, warns_once

FOLDS = create_timefolds(12, k=3)


def test_a_fold_unpacks_and_answers_to_both_vocabularies():
    fold = FOLDS["Fold2"]
    train, test = fold
    assert (len(fold), fold.name) == (2, "Fold2")
    for same in (train, fold.train, fold.insample, fold["train"], fold["insample"], fold[0]):
        assert same.tolist() == [0, 1, 2, 3, 4, 5]
    for same in (test, fold.test, fold.outsample, fold["test"], fold["outsample"], fold[-1]):
        assert same.tolist() == [6, 7, 8]
    with pytest.raises(KeyError, match="insample"):
        fold["analysis"]


@pytest.mark.parametrize("splits", [FOLDS, split_index(900, 5, 2), split_index(10**8, 5, 2, 10**7)])
def test_index_arrays_are_read_only_however_they_are_reached(splits):
    arrays = [splits[0].train, splits.test[1], *list(splits)[-1], *list(splits.split())[-1]]
    for array in arrays:
        assert array.dtype == np.int64
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 99


def test_folds_are_found_by_position_slice_and_name():
    assert FOLDS[-1] == FOLDS["Fold3"] == FOLDS[np.int64(2)] == list(FOLDS)[2]
    assert FOLDS[0] != FOLDS[1]
    assert FOLDS[::-2].names == ["Fold3", "Fold1"]
    assert spans(FOLDS[::-2]) == [((0, 8), (9, 11)), ((0, 2), (3, 5))]
    assert FOLDS[1:]["Fold2"] == FOLDS[1]
    assert [(name, fold.name) for name, fold in FOLDS[:1].items()] == [("Fold1", "Fold1")]


@pytest.mark.parametrize(
    ("key", "error"),
    [
        (3, IndexError),
        (-4, IndexError),
        ("Fold4", KeyError),
        ("Fold01", KeyError),
        (1.0, TypeError),
    ],
)
def test_a_bad_subscript_says_so(key, error):
    with pytest.raises(error):
        FOLDS[key]


def test_unnamed_folds_have_no_names():
    splits = split_index(5, 2, 2)
    assert splits.names is None
    assert [name for name, _ in splits.items()] == [None, None]
    with pytest.raises(KeyError, match="no names"):
        splits["Fold1"]


def test_sides_are_lazy_sequences_with_rs_names():
    slices = createTimeSlices(12, 8, 2, one_based=True)
    assert [rows.tolist() for rows in slices["test"]] == [[9, 10], [10, 11], [11, 12]]
    assert slices.test["Testing09"].tolist() == [10, 11]
    assert slices["train"]["Training10"][0] == slices.train[1:][-1][0] == 3
    assert repr(split_index(9, 2, 1).train) == "<7 windows: 0..1, 1..2, 2..3, 3..4, ...>"


def test_names_behave_as_a_sequence_of_strings():
    names = rsplit.rolling_origin(1_000_005).names
    assert (len(names), names[0], names[-1]) == (1_000_000, "Slice0000001", "Slice1000000")
    assert "Slice0999999" in names
    assert "Slice999999" not in names
    assert names[:2] == ("Slice0000001", "Slice0000002")
    assert names[:2] != ["Slice0000001"]
    assert names != "Slice"
    assert len(repr(names)) < 60


def test_equality_needs_the_same_rows_base_length_and_names():
    assert split_index(9, 4, 2) == split_index(9, 4, 2)
    assert len({split_index(9, 4, 2), split_index(9, 4, 2), FOLDS[0], FOLDS[0]}) == 2
    others = [split_index(9, 4, 2, one_based=True), split_index(9, 4, 2, n_lag=1), "folds"]
    others += [createTimeSlices(9, 4, 2), split_index(10, 4, 2)[:-1]]
    assert all(split_index(9, 4, 2) != other for other in others)


def test_pickles_keep_folds_names_and_data():
    splits = rsplit.rolling_origin([5, 6, 7, 8], 2, one_based=True)
    assert pickle.loads(pickle.dumps(splits)) == splits
    fold = pickle.loads(pickle.dumps(splits[1]))
    assert (fold, rsplit.assessment(fold)) == (splits[1], [8])
    assert copy.deepcopy(splits) is splits


def test_a_pickled_fold_does_not_carry_the_other_folds():
    assert len(pickle.dumps(split_index(100_000, 5, 1)[7])) < 1000


@pytest.mark.parametrize("one_based", [False, True])
@pytest.mark.parametrize(
    "make", [list, tuple, np.array, pd.Series, pd.Index, pl.Series, lambda v: pd.Series(v, v[::-1])]
)
def test_take_gives_rows_by_position_in_the_datas_own_type(make, one_based):
    data = make([10, 11, 12, 13, 14])
    taken = list(split_index(5, 3, 2, n_skip=0, exceed=True, one_based=one_based).take(data))
    assert [(list(train), list(test)) for train, test in taken] == [
        ([10, 11, 12], [13, 14]),
        ([11, 12, 13], [14]),
        ([12, 13, 14], []),
    ]
    assert {type(rows) for pair in taken for rows in pair} == {type(data)}


def test_take_on_frames(frame):
    train, test = split_index(3, 2, 1)[0].take(frame({"a": [1, 2, 3], "b": list("xyz")}))
    assert (type(train), columns(test)) == (frame, {"a": [3], "b": ["z"]})


def test_take_gives_views():
    array = np.arange(12.0)
    assert np.shares_memory(FOLDS[1].take(array)[0], array)
    series = pd.Series(array)
    assert np.shares_memory(FOLDS[1].take(series)[1].to_numpy(), series.to_numpy())


@pytest.mark.parametrize("method", [FOLDS.take, FOLDS.split, FOLDS.get_n_splits, FOLDS[0].take])
def test_data_of_another_length_is_refused_before_iteration(method):
    with refused("13 rows, but these folds were made for 12"):
        method(range(13))


@pytest.mark.parametrize("data", [None, "abcdefghijkl", {1: 2}, np.float64(3), pl.LazyFrame()])
def test_what_has_no_rows_is_a_type_error(data):
    with pytest.raises(TypeError, match="data = "):
        FOLDS.take(data)


def test_split_is_zero_based_cut_at_the_end_and_skips_empty_tests_with_one_warning():
    splits = split_index(5, 3, 2, exceed=True, one_based=True)
    with warns_once("leaves out 1 fold of 3"):
        pairs = list(splits.split(np.zeros((5, 2))))
    assert spans(pairs) == [((0, 2), (3, 4)), ((1, 3), (4, 4))]
    assert splits.get_n_splits() == 2


def test_to_dict_is_plain_and_nested_as_in_r():
    assert split_index(3, 1, 1).to_dict() == {"train": [[0], [1]], "test": [[1], [2]]}
    with warns_once("empty windows"):
        result = create_timefolds(2, 2, False, "moving", one_based=True).to_dict()
    assert result == [{"insample": [1], "outsample": [2]}, {"insample": [2], "outsample": []}]
    assert type(result[0]["insample"][0]) is int


@quirks_expected
def test_to_frame_has_a_row_a_fold_in_the_datas_library(frame):
    splits = rsplit.sliding_window(frame({"a": [1, 2]}), assess_stop=np.inf, one_based=True)
    result = splits.to_frame()
    assert type(result) is frame
    cells = {name: [None if pd.isna(v) else v for v in c] for name, c in columns(result).items()}
    assert cells == {
        "name": ["Slice1", "Slice2"],
        "train_first": [1, 2],
        "train_last": [1, 2],
        "train_size": [1, 1],
        "test_first": [2, None],
        "test_last": [2, None],
        "test_size": [1, 0],
    }
    assert len(splits[:0].to_frame()) == 0


@given(
    st.integers(1, 900),
    st.integers(1, 9),
    st.integers(0, 3),
    st.sampled_from([1, 3, -1, -2]),
    st.booleans(),
)
def test_iteration_agrees_with_subscripts_across_batches(folds, size, skip, stride, fixed):
    splits = createTimeSlices(folds + size, size, 1, fixed, skip, one_based=True)[::stride]
    one_by_one = spans(splits[position] for position in range(len(splits)))
    assert spans(splits) == one_by_one
    assert spans((train + 1, test + 1) for train, test in splits.split()) == one_by_one
