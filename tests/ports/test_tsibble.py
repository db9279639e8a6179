import pandas as pd
import pytest

from rsplit import slide_tsibble, stretch_tsibble, tile_tsibble
from tests.support import columns, refused, warns_once

DATA = {"t": [3, 1, 2, 2, 1], "key": ["a", "a", None, "a", None]}


def test_windows_are_ordered_by_id_key_and_time_with_missing_keys_last(frame):
    data = frame(DATA)
    result = slide_tsibble(data, 2, index="t", key="key")
    assert type(result) is frame
    assert (result["t"].to_list(), result[".id"].to_list()) == (
        [1, 2, 1, 2, 2, 3],
        [1] * 4 + [2] * 2,
    )
    assert [pd.isna(key) for key in result["key"]] == [False, False, True, True, False, False]
    assert list(data.columns) == ["t", "key"]


def test_a_time_index_is_kept():
    data = pd.DataFrame({"y": [1, 2, 3]}, index=pd.date_range("2024", periods=3, name="day"))
    assert stretch_tsibble(data, 2, index="day").index.day.tolist() == [1, 1, 2, 3]


def test_negative_tiles_are_short_at_both_ends_as_in_r():
    with warns_once("newest tile short too"):
        tiles = tile_tsibble(pd.DataFrame({"t": [1, 2, 3, 4]}), -2, index="t")
    assert columns(tiles) == {"t": [4, 2, 3, 1], ".id": [1, 2, 2, 3]}


@pytest.mark.parametrize(
    ("window", "rows"), [(stretch_tsibble, 9), (slide_tsibble, 5), (tile_tsibble, 5)]
)
def test_the_row_limit_is_exact(window, rows, frame):
    assert len(window(frame(DATA), index="t", key="key", max_rows=rows)) == rows
    with refused(f"would hold {rows} rows"):
        window(frame(DATA), index="t", key="key", max_rows=rows - 1)


def test_errors_name_the_series_and_the_remedy(frame):
    with refused("init = 2 needs 3 rows, but the series with key = (None|nan) has 2"):
        stretch_tsibble(frame(DATA), init=2, index="t", key=["key"])
    with refused("data has two rows at t = 1; .*name in key"):
        tile_tsibble(frame(DATA), index="t")
    with refused("id = 'key' is already a column"):
        tile_tsibble(frame(DATA), id="key", index="t")
    with refused("no rows"):
        tile_tsibble(frame(DATA)[:0], index="t")


def test_one_series_may_start_when_another_ends(frame):
    data = frame({"t": [1, 2, 2, 3, 3, 4], "key": list("aabbcc")})
    assert len(tile_tsibble(data, 2, index="t", key="key")) == 6
    assert len(tile_tsibble(data, -5, index="t", key="key")) == 6  # one tile each: no warning
