import datetime as dt
import io
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest

from rsplit import make_accuracy, make_errors, make_split, slice_test, slice_train
from tests.support import CONTEXT, columns, refused, warns_once

PANEL = {"id": list("babab"), "time": [1, 1, 2, 2, 3], "value": [10, 20, 11, 21, 12]}
FUTURE = {"id": ["b", "a"], "time": [3, 3], "model": "m", "split": 1, "horizon": 1, "point": 9.0}
TEST_ROWS = {"id": list("abb"), "time": [2, 2, 3], "value": [21, 11, 12], "split": [1, 1, 2]}


def split(data, **options):
    return make_split(data, CONTEXT, "first", 1, 1, **{"exceed": False} | options)


def test_the_split_frame_states_its_base_unless_it_is_rs(frame):
    zero, one = split(frame(PANEL)), split(frame(PANEL), one_based=True)
    assert type(zero) is frame
    assert list(one.columns) == ["id", "split", "train", "test"]
    assert list(zero.columns) == [*one.columns, "index_base"]
    assert zero["index_base"].to_list() == [0, 0, 0]
    assert [list(cell) for cell in zero["test"]] == [[1], [1], [2]]
    assert [list(cell) for cell in one["test"]] == [[2], [2], [3]]
    for splits in (zero, one):
        assert columns(slice_test(frame(PANEL), splits, CONTEXT)) == TEST_ROWS


def test_a_zero_based_frame_that_lost_its_base_is_refused(frame):
    splits = split(frame(PANEL))[["id", "split", "train", "test"]]
    with refused("no index_base column.*position 0; if it is 0-based"):
        slice_train(frame(PANEL), splits, CONTEXT)
    with refused("no index_base column.*'train' holds position 0"):
        slice_test(frame(PANEL), splits, CONTEXT)


def test_a_position_before_the_stated_base_is_refused(frame):
    splits = frame({"id": ["a"], "split": [1], "test": [[-1]], "index_base": [0]})
    with refused("before index_base"):
        slice_test(frame(PANEL), splits, CONTEXT)


def test_frames_of_both_bases_can_be_stacked_once_each_states_its_own():
    data = pd.DataFrame(PANEL)
    stacked = pd.concat([split(data)[:1], split(data, one_based=True)[1:]])
    with refused("index_base is nan in row 1"):
        slice_test(data, stacked, CONTEXT)
    assert columns(slice_test(data, stacked.fillna({"index_base": 1}), CONTEXT)) == TEST_ROWS


def through(write, read):
    def save_and_load(splits):
        buffer = io.BytesIO()
        write(splits, buffer)
        return read(io.BytesIO(buffer.getvalue()))

    return save_and_load


@pytest.mark.parametrize(
    "reload",
    [
        through(pickle.dump, pickle.load),
        through(pd.DataFrame.to_parquet, pd.read_parquet),
        through(pd.DataFrame.to_parquet, pl.read_parquet),
        through(pd.DataFrame.to_json, pd.read_json),
        through(pd.DataFrame.to_csv, pd.read_csv),
        through(pd.DataFrame.to_csv, pl.read_csv),
    ],
)
@pytest.mark.parametrize("size", [30, 1200])
def test_a_saved_split_frame_slices_the_same(reload, size):
    data = pd.DataFrame({"id": "a", "time": np.arange(size + 3), "value": 0.5})
    splits = make_split(data, CONTEXT, "first", size, 2)
    for slicer in (slice_train, slice_test):
        assert slicer(data, reload(splits), CONTEXT).equals(slicer(data, splits, CONTEXT))


def test_edited_cells_are_taken_as_they_stand(frame):
    edited = frame({"id": ["b", "a", "b"], "split": [7, 8, 9], "test": [[3, 1, 9, 3], None, []]})
    assert columns(slice_test(frame(PANEL), edited, CONTEXT))["value"] == [12, 10, 12]
    assert len(slice_test(frame(PANEL), split(frame(PANEL))[:0], CONTEXT)) == 0
    as_text = frame({"id": ["b", "a"], "split": [1, 2], "test": ["[2, 3]", "[]"]})
    assert columns(slice_test(frame(PANEL), as_text, CONTEXT))["value"] == [11, 12]


@pytest.mark.parametrize("cell", [[1.5], "one", "[1 5 ... 8 9]", [None, 1], [True]])
def test_cells_that_are_not_positions_are_refused(cell):
    with refused("column 'test' holds"):
        slice_test(
            pd.DataFrame(PANEL), pd.DataFrame({"id": ["a"], "split": 1, "test": [cell]}), CONTEXT
        )


def test_column_types_are_kept_and_the_input_is_untouched():
    data = pd.DataFrame(PANEL, index=[9, 8, 7, 6, 5]).astype({"id": "category", "value": "Int16"})
    data["time"] = pd.to_datetime(data["time"], unit="D", utc=True)
    before = data.copy()
    result = slice_train(data, split(data), CONTEXT)
    assert result.dtypes[:3].equals(data.dtypes)
    assert list(result.index) == [0, 1, 2]
    result.iloc[0, 2] = -1
    assert data.equals(before)
    labelled = data.set_index(pd.Index(list("vwxyz")))
    assert list(slice_test(labelled, split(data), CONTEXT).index) == list("yxz")

    polars = pl.DataFrame(PANEL).cast({"id": pl.Categorical, "value": pl.Int8, "time": pl.Date})
    assert slice_train(polars, split(polars), CONTEXT).drop("split").schema == polars.schema
    assert split(polars)["id"].to_list() == list("abb")


def test_quirks_warn(frame):
    with warns_once("series 'b' is not in the order of column 'time'"):
        split(frame(PANEL | {"time": [1, 1, 3, 2, 2]}))
    with warns_once("series 'a' is not in the order"):
        split(frame({"id": ["a", "a"], "time": ["b", "a"], "value": [0, 0]}))
    with warns_once("series 'a' is not in main_frame"):
        assert len(slice_test(frame({"id": ["b"] * 3}), split(frame(PANEL)), CONTEXT)) == 2
    with warns_once("replaces main_frame's"):
        slice_test(frame(PANEL | {"split": [0] * 5}), split(frame(PANEL)), CONTEXT)
    assert len(make_split(frame(PANEL), {"series_id": "id"}, "first", 2, 1)) == 3


def test_errors_name_the_series_the_column_or_the_row(frame):
    data = frame(PANEL)
    with refused(r"too short in column 'id': 'a' \(2 rows\)\. Drop"):
        make_split(data, CONTEXT, "first", 2, 1, exceed=False)
    with refused(r"9 \(1 rows\) and 2 more"):
        split(frame({"id": list(range(12))}))
    with refused("^n_lag = -1 with n_ahead = 1"):
        split(data, n_lag=-1)
    with refused("series_id 'shop' is not in main_frame"):
        make_split(data, CONTEXT | {"series_id": "shop"}, "first", 1, 1)
    with refused("has no 'series_id'"):
        make_split(data, {}, "first", 1, 1)
    with refused("missing series id in main_frame, in row 1"):
        split(frame(PANEL | {"id": ["a", None, "a", "a", "a"]}))
    with refused("value = 0 is not a share"):
        make_split(data, CONTEXT, "prob", 0, 1)
    with refused("no rows"):
        split(data[:0])
    with refused("also a column of the result"):
        make_split(frame({"split": [1]}), {"series_id": "split"}, "first", 1, 1)
    with refused("holds text in main_frame but numbers"):
        slice_test(data, frame({"id": [1], "split": [1], "test": [[1]]}), CONTEXT)
    with refused("3 rows, over max_rows = 2"):
        slice_test(data, split(data), CONTEXT, max_rows=2)
    assert len(slice_test(data, split(data, max_rows=3), CONTEXT, max_rows=3)) == 3
    with pytest.raises(TypeError, match="context = "):
        make_split(data, ["id"], "first", 1, 1)


def test_a_time_column_left_in_the_index_is_pointed_out():
    with refused("reset_index"):
        split(pd.DataFrame(PANEL).set_index("time"))


def test_a_forecast_without_an_actual_value_has_missing_errors(frame):
    errors = make_errors(frame(FUTURE), frame(PANEL), CONTEXT)
    assert type(errors) is frame
    np.testing.assert_equal(errors[["error", "pct_error"]].to_numpy(), [[3, 25], [np.nan, np.nan]])


def test_times_join_across_libraries_units_and_zones():
    def at(day, zone):
        return pd.to_datetime(day, unit="D", utc=True).tz_convert(zone)

    main = pd.DataFrame(PANEL | {"time": at(PANEL["time"], "Asia/Tokyo").as_unit("s")})
    future = pl.from_pandas(pd.DataFrame(FUTURE | {"time": at([3, 2], "UTC").as_unit("ns")}))
    assert make_errors(future, main, CONTEXT)["error"].to_list() == [3, 12]
    with refused("times with a zone in main_frame but times without"):
        make_errors(pd.DataFrame(FUTURE | {"time": dt.date(1970, 1, 4)}), main, CONTEXT)


@pytest.mark.parametrize("score", [make_errors, make_accuracy])
def test_joins_refuse_what_would_miscount(score, frame):
    future, main = frame(FUTURE), frame(PANEL)
    with refused("repeats series 'b' at time = 2"):
        score(future, frame(PANEL | {"time": [1, 1, 2, 2, 2]}), CONTEXT)
    for column in FUTURE:
        with refused(f"'{column}' is not in future_frame"):
            score(future[[name for name in FUTURE if name != column]], main, CONTEXT)
    with warns_once("every error is missing"):
        score(frame(FUTURE | {"time": [8, 9]}), main, CONTEXT)
    with refused("missing time in future_frame"):
        score(frame(FUTURE | {"time": [3, None]}), main, CONTEXT)
    with refused("also a column of the result"):
        score(future, frame({"model": ["m"]}), CONTEXT | {"series_id": "model"})
    with pytest.raises(TypeError, match="column 'point' holds String"):
        score(frame(FUTURE | {"point": "9"}), main, CONTEXT)
    assert len(score(future[:0], main, CONTEXT)) == 0


def test_an_unknown_benchmark_lists_the_models(frame):
    with refused(r"benchmark = 'ETS' .* one of \['m'\]"):
        make_accuracy(frame(FUTURE), frame(PANEL), CONTEXT, benchmark="ETS")


def test_splits_that_give_no_rows_leave_the_others_in_place(frame):
    splits = frame({"id": list("aab"), "split": [0, 1, 2], "test": [[], [3], [3, 4]]})
    assert columns(slice_test(frame(PANEL), splits, CONTEXT))["split"] == [2]
    with warns_once("series 'c' is not in main_frame"):
        unknown = frame({"id": ["c"], "split": [1], "train": [[1]]})
        assert len(slice_train(frame(PANEL), unknown, CONTEXT)) == 0


def test_max_rows_counts_only_the_side_that_is_sliced(frame):
    splits = make_split(frame(PANEL), CONTEXT, "first", 2, 1, one_based=True)
    assert len(slice_test(frame(PANEL), splits, CONTEXT, max_rows=3)) == 1


def test_repeated_times_are_no_disorder(frame):
    assert len(split(frame(PANEL | {"time": [1] * 5}))) == 3


def test_positions_past_rs_largest_integer_are_refused(frame):
    with refused("past the limit of 2,147,483,647"):
        make_split(frame(PANEL), CONTEXT, "first", 1, 2_147_483_645)
