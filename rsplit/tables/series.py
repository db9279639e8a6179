"""Copies of, and results labelled like, one series and its regressors."""

from typing import Any

import numpy as np

from rsplit.base.arrays import Floats
from rsplit.base.checks import wrong_type
from rsplit.base.extras import is_instance, require
from rsplit.tables.frames import as_column, as_floats, library_of, new_frame, new_series
from rsplit.tables.rows import row_count


def as_rows(name: str, data: Any) -> Any:
    """pandas and polars objects as they are, and anything else as an array."""
    row_count(name, data)
    return data if library_of(data) else np.asarray(data)


def numbers_of(name: str, series: Any) -> Floats:
    if library_of(series):
        return as_floats(as_column(series))
    try:
        if series.dtype.kind in "biufO":
            return np.asarray(series, dtype=float)
    except (TypeError, ValueError):
        pass
    raise wrong_type(name, series, "a series of numbers")


def private_copy(rows: Any) -> Any:
    return rows.clone() if library_of(rows) == "polars" else rows.copy()


def padded(rows: Any, length: int, whole: Any) -> Any:
    """``rows``, which come from ``whole``, with missing values after them up to ``length``."""
    missing = length - len(rows)
    if not missing:
        return rows
    if library_of(rows) == "polars":
        return require("polars", "polars data").concat([rows, rows.clear(missing)])
    if library_of(rows) == "pandas":
        longer = rows.reset_index(drop=True).reindex(range(length))
        return longer.set_axis(_continued(whole.index, missing)[-length:])
    filler = np.full((missing, *rows.shape[1:]), np.nan)
    return np.concatenate([rows, filler if rows.dtype.kind in "biuf" else filler.astype(object)])


def _continued(index: Any, count: int) -> Any:
    """A pandas index with more labels: the next ones if it has a step, and else missing ones."""
    pd = require("pandas", "pandas data")
    step = getattr(index, "freq", None)
    if isinstance(index, pd.RangeIndex):
        return pd.RangeIndex(index.start, index[-1] + (count + 1) * index.step, index.step)
    if step and is_instance(index, "pandas", "PeriodIndex", "DatetimeIndex"):
        following = pd.period_range if isinstance(index, pd.PeriodIndex) else pd.date_range
        labels = following(index[-1], periods=count + 1, freq=step, name=index.name)
        return index.append(labels[1:])
    return index.append(pd.Index([None] * count))


def labelled_like(series: Any, columns: dict[str, Floats]) -> Any:
    """One column as a vector and several as a table, in the library and labels of ``series``."""
    library, first = library_of(series), next(iter(columns.values()))
    if library is None:
        return first if len(columns) == 1 else np.column_stack(list(columns.values()))
    result = new_frame(library, columns) if len(columns) > 1 else new_series(library, first)
    if len(columns) == 1:
        result = result.rename(series.name)
    return result.set_axis(series.index) if library == "pandas" else result
