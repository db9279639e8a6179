"""A time column reduced to numbers, whatever form it came in."""

from __future__ import annotations

import datetime as dt
import re
from typing import Any, NamedTuple

import numpy as np

from rsplit.base.arrays import Array, Floats, Ints, first_descent, first_true
from rsplit.base.errors import SplitError, shown
from rsplit.base.extras import is_instance, require
from rsplit.tables.frames import Column, Frame, as_column, as_frame, check_complete, get_column, nw
from rsplit.tables.zones import DAY

_TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_LOOKS_LIKE_A_DATE = r"\s*\d{1,4}[-/.]\d{1,2}"


class Axis(NamedTuple):
    """Times as ticks since 1970 (UTC where there is a zone), or plain numbers."""

    name: str
    series: Any  # the native column as the caller had it
    values: Array
    ticks_per_second: int = 0  # 0 for plain numbers
    zone: dt.tzinfo | None = None
    is_date: bool = False  # R's Date, where a bare number counts days

    @property
    def is_time(self) -> bool:
        return self.ticks_per_second > 0

    def whole_seconds(self) -> Ints:
        return self.values if self.ticks_per_second == 1 else self.values // self.ticks_per_second

    def as_doubles(self) -> Floats:
        """The numbers that R holds: days for dates, seconds for other times."""
        if not self.is_time:
            return self.values.astype(float)
        units, ticks = np.divmod(self.values, self.ticks_per_second * (DAY if self.is_date else 1))
        return np.asarray(units + ticks / self.ticks_per_second)

    def label(self, row: int) -> str:
        value = as_column(self.series)[row]
        return str(value)[:10] if self.is_date and isinstance(value, dt.date) else str(value)

    def check_ascending(self) -> None:
        if (row := first_descent(self.values)) is not None:
            raise SplitError(
                f"column {self.name!r} is not ascending: row {row} (counting from 0) holds "
                f"{self.label(row)} after {self.label(row - 1)}; sort the rows by it first"
            )


def find_axis(data: Any, label: object, argument: str, *, search: bool = False) -> Axis:
    """The named column; else the pandas time index; else, with ``search``, the first dates."""
    frame = as_frame("data", data)
    index = time_index(data)
    if index is not None and label not in frame.columns and label in (None, index.name):
        return read_axis(index)
    if label is not None:
        return read_axis(get_column(frame, label, "data", argument))
    if search and (column := _first_date_column(frame)) is not None:
        return read_axis(column)
    raise SplitError(
        f"{argument} = None, and data has no {'date column or ' if search else ''}DatetimeIndex; "
        f"name the time column, one of {shown(frame.columns)}"
    )


def time_index(data: Any) -> Column | None:
    index: Any = getattr(data, "index", None)
    if not is_instance(index, "pandas", "DatetimeIndex", "PeriodIndex"):
        return None
    return as_column(index.to_series(name=index.name or "index").reset_index(drop=True))


def read_axis(column: Column) -> Axis:
    name, series = str(column.name), column.to_native()
    check_complete(column, "time")
    column = _unboxed(column)
    if column.dtype.is_numeric() or not len(column):
        if column.dtype.is_integer():
            if column.dtype != nw.Int64 and len(column) and column.max() >= 2**63:
                raise SplitError(f"column {name!r} reaches past 2**63; subtract its first value")
            return Axis(name, series, column.to_numpy().astype(np.int64, copy=False))
        if not _holds_times(column):
            return Axis(name, series, column.to_numpy().astype(float, copy=False))
    if not _holds_times(column):
        row = _first_row_without_a_date(column)
        raise SplitError(
            f"column {name!r} holds {shown(column[row])} in row {row} (counting from 0), which is "
            f"a {type(column[row]).__name__} and not a date; convert the column first, with "
            "pd.to_datetime(...) or polars' .str.to_datetime()"
        )
    native = column.to_native()
    stamps = native.to_numpy(native.dtype.base) if _has_pandas_zone(column) else column.to_numpy()
    unit = np.datetime_data(stamps.dtype)[0] if stamps.dtype.kind == "M" else None
    if unit not in _TICKS_PER_SECOND:
        unit, stamps = "s", stamps.astype("datetime64[s]")
    ticks, per_second = stamps.view(np.int64), _TICKS_PER_SECOND[unit]
    zone = getattr(column[0], "tzinfo", None) if len(column) else None
    # The first few rows settle it for nearly all columns that are not dates.
    at_midnight = all(not (part % (DAY * per_second)).any() for part in (ticks[:16], ticks))
    return Axis(name, series, ticks, per_second, zone, zone is None and at_midnight)


def is_time_column(column: Column) -> bool:
    return _holds_times(_unboxed(column.drop_nulls() if column.null_count() else column))


def _holds_times(column: Column) -> bool:
    return _has_pandas_zone(column) or column.dtype in (nw.Date, nw.Datetime)


def _has_pandas_zone(column: Column) -> bool:
    """Asked of pandas itself, because narwhals knows only the zones whose names it can parse."""
    return is_instance(column.to_native().dtype, "pandas", "DatetimeTZDtype")


def _unboxed(column: Column) -> Column:
    """pandas periods, categoricals and Python objects as a plain column, where they make one."""
    if not column.implementation.is_pandas():
        return column
    pd, series = require("pandas", "a pandas column"), column.to_native()
    if isinstance(series.dtype, pd.CategoricalDtype):
        series = series.astype(series.dtype.categories.dtype)
    if isinstance(series.dtype, pd.ArrowDtype) and getattr(series.dtype.pyarrow_dtype, "tz", None):
        series = series.astype(series.dtype.pyarrow_dtype.to_pandas_dtype())
    if series.dtype == object:
        series = series.infer_objects()
    if isinstance(series.dtype, pd.PeriodDtype):
        series = series.dt.to_timestamp()
    if series.dtype == object and pd.api.types.infer_dtype(series) in ("date", "datetime"):
        row = first_true(np.array([getattr(v, "tzinfo", None) is not None for v in series]))
        if row is not None:
            raise SplitError(
                f"column {column.name!r} mixes time zones, with {series.iloc[row]} in row {row} "
                "(counting from 0); put it in one zone with pd.to_datetime(..., utc=True)"
            )
        series = pd.Series(series.to_numpy().astype("datetime64[us]"))
    return as_column(series)


def _first_row_without_a_date(column: Column) -> int:
    return next((row for row, value in enumerate(column) if not isinstance(value, dt.date)), 0)


def _first_date_column(frame: Frame) -> Column | None:
    """Failing real dates, text that looks like dates, so that the error can name it."""
    columns = [frame.get_column(name) for name in frame.columns]
    for column in columns:
        if is_time_column(column):
            return column
    for column in columns:
        if len(column) and isinstance(column[0], str) and re.match(_LOOKS_LIKE_A_DATE, column[0]):
            return column
    return None
