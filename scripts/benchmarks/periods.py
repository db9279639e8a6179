"""``sliding_period`` by day, lookback 6, on a million minute rows."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

import rsplit
from benchmarks.measure import Row, against_r, seconds, traced_bytes, within
from rsplit.verify.live.arguments import r_frame

ROWS = 1_000_000


def _by_day(frame: pd.DataFrame) -> rsplit.Splits:
    return rsplit.sliding_period(frame, "time", "day", lookback=6)


def _in_r(frame: pd.DataFrame, r):
    return partial(r.call, "rsample::sliding_period", r_frame(r, frame), "time", "day", lookback=6)


def run() -> Iterator[Row]:
    for zone in ("UTC", "America/New_York"):
        large = pd.DataFrame(
            {"time": pd.date_range("2005-01-01", periods=10 * ROWS, freq="min", tz=zone)}
        )
        small = large[:ROWS].copy()
        ours, tenfold = seconds(partial(_by_day, small), partial(_by_day, large))
        yield against_r(f"sliding_period, {zone}", ours, "rsample", partial(_in_r, small), 30)
        yield within(f"sliding_period, {zone}, 10x the rows", tenfold, "1x", ours, 10)
    _, peak = traced_bytes(partial(_by_day, large))
    yield Row("sliding_period, 10x the rows, peak", f"{peak / len(large):.1f} B a row", "")
