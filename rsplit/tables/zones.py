"""Clock time and elapsed time, for any ``tzinfo``, in whole seconds since 1970."""

import datetime as dt
from bisect import bisect_left

import numpy as np

from rsplit.base.arrays import Ints, Mask

DAY = 86_400
EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
# datetime stops at the years 1 and 9999; offsets stay as they are there.
_FIRST_DAY, _LAST_DAY = -719_160, 2_932_890


def _offset(zone: dt.tzinfo, instant: int) -> int:
    offset = (EPOCH + dt.timedelta(seconds=instant)).astimezone(zone).utcoffset()
    return int(offset.total_seconds()) if offset else 0


def _change_within(zone: dt.tzinfo, start: int, offset: int) -> int:
    """The first instant of the day from ``start`` that has another offset."""
    day = range(start, start + DAY + 1)
    return day[bisect_left(day, True, key=lambda instant: _offset(zone, instant) != offset)]


def utc_offsets(instants: Ints, zone: dt.tzinfo | None) -> Ints | int:
    """Each instant's offset. The zone is asked once a day, not once a row."""
    if zone is None or zone is dt.UTC or not len(instants):
        return 0
    first, last = int(instants.min()) // DAY, int(instants.max()) // DAY
    days = np.arange(first, last + 1) if last - first < len(instants) else instants // DAY
    starts: list[int] = []
    offsets: list[int] = []
    night, last_midnight = 0, None
    for start in (np.unique(days.clip(_FIRST_DAY, _LAST_DAY)) * DAY).tolist():
        morning = night if start == last_midnight else _offset(zone, start)
        night, last_midnight = _offset(zone, start + DAY), start + DAY
        if not offsets or offsets[-1] != morning:
            starts.append(start)
            offsets.append(morning)
        if night != morning:
            starts.append(_change_within(zone, start, morning))
            offsets.append(night)
    if len(offsets) == 1:
        return offsets[0]
    return np.array(offsets)[np.searchsorted(starts[1:], instants, side="right")]


def to_clock(instants: Ints, zone: dt.tzinfo | None) -> Ints:
    offsets = utc_offsets(instants, zone)
    return instants + offsets if np.any(offsets) else instants


def from_clock(clock: Ints, zone: dt.tzinfo | None, *, later: bool = False) -> tuple[Ints, Mask]:
    """The instants when clocks showed these times, and which of the times clocks skipped.

    A time that clocks showed twice gives the earlier instant, unless ``later``.
    """
    before = clock - utc_offsets(clock - DAY, zone)
    after = clock - utc_offsets(clock + DAY, zone)
    preferred, other = (after, before) if later else (before, after)
    instants = np.where(to_clock(preferred, zone) == clock, preferred, other)
    return instants, to_clock(instants, zone) != clock
