"""From the original's numbers to the rows as the caller passed them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rsplit.base.arrays import Ints
from rsplit.base.errors import SplitError
from rsplit.plan.table import Plan
from rsplit.tables.rows import row_count, take_rows


def bounds_within(plan: Plan, name: str, data: object) -> Ints:
    """The bounds cut off at the end of ``data``, which must be what the folds were made for."""
    n_rows = plan.n_rows
    if data is not None:
        given = row_count(name, data)
        if n_rows is None and given < (needed := int(plan.bounds[1].max(initial=0))):
            raise SplitError(
                f"{name} has {given:,} rows, but these folds train on row {needed:,} (counting "
                "from 1); pass the data that they were made for"
            )
        if n_rows is not None and given != n_rows:
            raise SplitError(
                f"{name} has {given:,} rows, but these folds were made for {n_rows:,}; pass that "
                "data, or use rsplit.Splitter to split whatever data arrives"
            )
        n_rows = given
    if n_rows is None or plan.bounds.max(initial=0) <= n_rows:
        return plan.bounds
    return np.minimum(plan.bounds, n_rows)


def take(plan: Plan, data: Any) -> Iterator[tuple[Any, Any]]:
    row_count("data", data)  # None means "no data" to bounds_within, but is a mistake here
    bounds, order = bounds_within(plan, "data", data), plan.order

    def rows(start: int, stop: int) -> Any:
        return take_rows(data, slice(start, stop) if order is None else order[start:stop])

    return ((rows(a, b), rows(c, d)) for a, b, c, d in zip(*(e.data for e in bounds), strict=True))
