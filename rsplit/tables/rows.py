"""Counting and taking the rows of whatever the caller passes."""

from collections.abc import Mapping, Set
from typing import Any

from rsplit.base.arrays import Ints
from rsplit.base.checks import is_number, whole, wrong_type
from rsplit.base.limits import check_rows


def row_count(name: str, data: Any) -> int:
    if shape := getattr(data, "shape", None):
        return int(shape[0])
    if shape == () or isinstance(data, str | bytes | Mapping | Set) or not hasattr(data, "__len__"):
        raise wrong_type(name, data, "a list, an array, or an eager pandas or polars object")
    return len(data)


def length_of(name: str, data: object) -> int:
    """The rows of ``data``, which may also be that length itself."""
    return check_rows(name, whole(name, data, 0) if is_number(data) else row_count(name, data))


def take_rows(data: Any, rows: slice | Ints) -> Any:
    """Rows by position, in the data's own type. A slice gives a view where the type has them."""
    if hasattr(data, "iloc"):
        return data.iloc[rows]
    if isinstance(rows, slice) or hasattr(data, "shape"):
        return data[rows]
    return [data[row] for row in rows.tolist()]
