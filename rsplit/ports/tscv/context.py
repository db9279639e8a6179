"""tscv's ``context``: which columns of a long frame hold what."""

from __future__ import annotations

from collections.abc import Mapping

from rsplit.base.checks import wrong_type
from rsplit.base.errors import SplitError, shown
from rsplit.tables.frames import Column, Frame, check_complete, get_column


def context_column(frame: Frame, frame_name: str, context: Mapping[str, str], role: str) -> Column:
    if not isinstance(context, Mapping):
        raise wrong_type("context", context, "a dict with series_id, value_id and index_id")
    if role not in context:
        raise SplitError(f"context = {shown(context)} has no {role!r}; add that column's name")
    return get_column(frame, context[role], frame_name, role)


def series_ids(frame: Frame, frame_name: str, context: Mapping[str, str]) -> Column:
    ids = context_column(frame, frame_name, context, "series_id")
    check_complete(ids, f"series id in {frame_name},")
    return ids
