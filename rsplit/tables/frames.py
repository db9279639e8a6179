"""pandas and polars frames behind one interface, through narwhals."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from rsplit.base.arrays import Array, Floats, Ints, first_true
from rsplit.base.checks import wrong_type
from rsplit.base.errors import SplitError, shown
from rsplit.base.extras import LazyModule, is_instance, require

if TYPE_CHECKING:
    import narwhals.stable.v2 as nw
else:
    nw = LazyModule("narwhals.stable.v2")

__all__ = ["nw"]

Frame: TypeAlias = "nw.DataFrame[Any]"
Column: TypeAlias = "nw.Series[Any]"


def library_of(data: object) -> str | None:
    """``"pandas"`` or ``"polars"`` for one of their eager frames or series."""
    libraries = ("pandas", "polars")
    return next(
        (name for name in libraries if is_instance(data, name, "DataFrame", "Series")), None
    )


def as_frame(name: str, data: Any) -> Frame:
    if library_of(data) is None:
        raise wrong_type(name, data, "a pandas or polars DataFrame (collect a lazy one first)")
    try:
        frame: Frame = nw.from_native(data if len(data.shape) == 2 else data.to_frame())
    except nw.exceptions.DuplicateError:
        raise SplitError(f"{name} has two columns of the same name; rename one of them") from None
    return frame


def as_column(series: Any) -> Column:
    column: Column = nw.from_native(series, series_only=True)
    return column


def get_column(frame: Frame, label: object, frame_name: str, argument: str = "column") -> Column:
    if not isinstance(label, str | int):
        raise wrong_type(argument, label, "a column's name")
    if label not in frame.columns:
        in_index = label in getattr(nw.maybe_get_index(frame), "names", ())
        remedy = "call reset_index() first" if in_index else "use one of those or add it"
        raise SplitError(
            f"{argument} {label!r} is not in {frame_name}, whose columns are "
            f"{shown(frame.columns)}; {remedy}"
        )
    return frame.get_column(label)


def check_complete(column: Column, what: str) -> None:
    if not column.null_count() and not column.dtype.is_float():
        return
    missing = column.is_null()
    if column.dtype.is_float():
        missing = missing | column.is_nan().fill_null(True)
    if missing.any():
        raise SplitError(
            f"column {column.name!r} has a missing {what} in row {first_true(missing.to_numpy())} "
            "(counting from 0); drop such rows or fill them in"
        )


def as_floats(column: Column) -> Floats:
    """A numeric column with NaN for whatever is missing."""
    if not column.dtype.is_numeric() and column.null_count() < len(column):
        raise TypeError(f"column {column.name!r} holds {column.dtype}; convert it to numbers")
    if column.implementation.is_pandas():
        return np.asarray(column.to_native().to_numpy(dtype=float, na_value=np.nan))
    return np.asarray(column.cast(nw.Float64).to_numpy())


def gather(frame: Frame, rows: Ints) -> Frame:
    """Rows by position. pandas labels that are mere row numbers are renumbered."""
    native = frame.to_native()
    if not frame.implementation.is_pandas():
        return as_frame("rows", native[rows.astype(np.uint32)])  # polars' own index type
    if native.index.dtype.kind not in "iu" or native.index.name is not None:
        return as_frame("rows", native.take(rows))
    return as_frame("rows", native.take(rows).reset_index(drop=True))


def put_column(frame: Frame, name: str, values: Array) -> Any:
    """The native frame with a column added or replaced, matched by position."""
    native = frame.to_native()
    if not frame.implementation.is_pandas():
        return native.with_columns(new_series("polars", values).alias(name))
    native = native.copy(deep=False)
    native[name] = values
    return native


def new_frame(library: str, columns: Mapping[str, Any]) -> Any:
    """A native frame from arrays and native series, matched by position."""
    module = require(library, "a result frame")
    if library == "polars":
        return module.DataFrame(dict(columns))
    return module.DataFrame(
        {
            name: values.reset_index(drop=True) if library_of(values) else values
            for name, values in columns.items()
        }
    )


def new_series(library: str, values: Any) -> Any:
    return require(library, "a result frame").Series(values)


def pick(series: Any, rows: Ints) -> Any:
    """Values of a native series by position; a position of -1 gives a missing value."""
    if library_of(series) == "polars":
        return series.gather(new_series("polars", rows).replace(-1, None))
    if (rows < 0).any() and series.dtype.kind in "iu":
        series = series.astype("Int64")
    return new_series("pandas", series.array.take(rows, allow_fill=True))
