"""Time columns as people have them."""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pytest

from rsplit import sliding_index, sliding_period, time_series_cv
from tests.support import refused, spans

DAYS = [dt.date(1969, 12, 29) + dt.timedelta(days=day) for day in range(6)]
STAMPS = pd.Series(pd.to_datetime(DAYS))
DATE_FRAMES = {
    **{unit: pd.DataFrame({"t": STAMPS.dt.as_unit(unit)}) for unit in ("s", "ms", "us", "ns")},
    **{
        f"polars {unit}": pl.DataFrame({"t": pl.Series(DAYS).cast(pl.Datetime(unit))})
        for unit in ("ms", "us", "ns")
    },
    "polars dates": pl.DataFrame({"t": DAYS}),
    "date objects": pd.DataFrame({"t": DAYS}),
    "datetime objects": pd.DataFrame({"t": STAMPS.astype(object)}, dtype=object),
    "periods": pd.DataFrame({"t": STAMPS.dt.to_period("D")}),
    "categories": pd.DataFrame({"t": STAMPS.astype("category")}),
    "arrow dates": pd.DataFrame({"t": pd.Series(DAYS, dtype="date32[pyarrow]")}),
    "arrow timestamps": pd.DataFrame({"t": STAMPS.astype("timestamp[us][pyarrow]")}),
    "named index": pd.DataFrame({"y": 0}, index=pd.Index(STAMPS, name="t")),
}
EVERY_PORT = [
    lambda data, name: sliding_index(data, name),
    lambda data, name: sliding_period(data, name, "day"),
    lambda data, name: time_series_cv(data, name, initial=1),
]


@pytest.mark.parametrize("data", DATE_FRAMES.values(), ids=DATE_FRAMES)
def test_every_form_of_dates_gives_the_same_folds(data):
    assert spans(sliding_index(data, "t", lookback=3)) == [((0, 3), (4, 4)), ((1, 4), (5, 5))]
    assert spans(sliding_period(data, "t", "year")) == [((0, 2), (3, 5))]
    folds = time_series_cv(data, initial="4 days", assess=2)
    assert spans(folds) == [((0, 3), (4, 5))]
    assert str(folds.to_frame()["test_first_date"][0])[:10] == "1970-01-02"


@pytest.mark.parametrize(
    "index", [pd.DatetimeIndex(STAMPS), pd.period_range("1969-12-29", periods=6)]
)
@pytest.mark.parametrize("make", [pd.Series, pd.DataFrame])
def test_a_time_index_serves_when_no_column_is_named(make, index):
    data = make(np.zeros(6), index=index)
    assert spans(sliding_period(data, period="year")) == [((0, 2), (3, 5))]
    assert len(sliding_index(data)) == 5
    assert len(time_series_cv(data)) == 1


def new_york(form):
    hours = pd.Series(pd.date_range("2021-03-13 05:00", periods=50, freq="60min", tz="UTC"))
    if form == "dateutil":
        return pd.DataFrame({"t": hours.dt.tz_convert("dateutil/America/New_York")})
    local = hours.dt.tz_convert(ZoneInfo("America/New_York"))
    return {
        "zoneinfo": lambda: pd.DataFrame({"t": local}),
        "objects": lambda: pd.DataFrame({"t": local.astype(object)}, dtype=object),
        "polars": lambda: pl.from_pandas(pd.DataFrame({"t": local})),
        "arrow": lambda: pd.DataFrame(
            {"t": local.astype("timestamp[s, tz=America/New_York][pyarrow]")}
        ),
    }[form]()


@pytest.mark.parametrize("form", ["zoneinfo", "dateutil", "objects", "polars", "arrow"])
def test_the_day_that_clocks_go_forward_has_23_hours(form):
    assert spans(sliding_period(new_york(form), "t", "day")) == [
        ((0, 23), (24, 46)),
        ((24, 46), (47, 49)),
    ]


def test_one_time_off_midnight_makes_numbers_count_seconds():
    stamps = pd.date_range("2020-01-01", periods=40).append(pd.DatetimeIndex(["2020-02-10 12:00"]))
    data = pd.DataFrame({"t": stamps})
    assert spans(sliding_index(data[:40], "t", lookback=2))[0] == ((0, 2), (3, 3))
    assert spans(sliding_index(data, "t", lookback=2, assess_stop=2 * 86_400))[0] == (
        (1, 1),
        (2, 3),
    )


@pytest.mark.parametrize("port", EVERY_PORT)
def test_bad_time_columns_name_the_column_the_row_and_the_remedy(port, frame):
    with refused("column 't' holds '2020-01-01' in row 0 .*to_datetime"):
        port(frame({"t": ["2020-01-01", "2020-01-02"]}), "t")
    with refused("column 't' has a missing time in row 2 .*drop"):
        port(frame({"t": [*DAYS[:2], None]}), "t")
    with refused("column 't' has a missing time in row 1"):
        port(frame({"t": [1.0, float("nan")]}), "t")
    with refused(r"'day' is not in data, whose columns are \['t'\]"):
        port(frame({"t": DAYS}), "day")
    with refused("name the time column"):
        port(frame({"t": [1, 2]}), None)
    with pytest.raises(TypeError, match="pandas or polars DataFrame"):
        port({"t": DAYS}, "t")


@pytest.mark.parametrize("port", EVERY_PORT[:2])
def test_rsample_refuses_unsorted_dates(port, frame):
    with refused("'t' is not ascending: row 2 .* holds 1969-12-30 after 1969-12-31; sort"):
        port(frame({"t": [DAYS[0], DAYS[2], DAYS[1]]}), "t")


def test_a_column_is_named_by_its_label_which_may_be_an_integer():
    data = pd.DataFrame({7: DAYS})
    assert len(sliding_index(data, 7)) == 5
    assert len(time_series_cv(data)) == 1
    with pytest.raises(TypeError, match="a column's name"):
        sliding_index(data, [7])


def test_mixed_columns_name_the_first_bad_row():
    with refused("'soon' in row 1"):
        sliding_index(pd.DataFrame({"t": [DAYS[0], "soon"]}), "t")
    zones = [dt.datetime(2020, 1, 1), dt.datetime(2020, 1, 2, tzinfo=dt.UTC)]
    with refused("mixes time zones, .* in row 1"):
        sliding_index(pd.DataFrame({"t": zones}), "t")
    with refused("'t' reaches past 2..63"):
        time_series_cv(pd.DataFrame({"t": np.array([1, 2**63], dtype=np.uint64)}), "t", initial=1)
    with refused("two columns of the same name"):
        sliding_index(pd.DataFrame([[1, 2]], columns=["t", "t"]), "t")


def test_timetk_finds_the_first_date_column_and_points_at_text_dates(frame):
    assert len(time_series_cv(frame({"y": [0] * 6, "a": DAYS, "b": DAYS[:1] * 6}))) == 1
    with refused("column 'when' holds '2020-01-01'"):
        time_series_cv(frame({"shop": ["a"], "when": ["2020-01-01"]}))
