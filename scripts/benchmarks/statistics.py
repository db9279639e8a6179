"""``FixedSizeRollingWindow(y).statistics()`` on a 5,000-point random walk."""

from collections.abc import Iterator

import numpy as np

import rsplit
from benchmarks.measure import Row, duration, faster, seconds, traced_bytes, within


def _statistics(splitter: type, points: int):
    return splitter(np.random.default_rng(0).normal(size=points).cumsum()).statistics()


def run() -> Iterator[Row]:
    port = rsplit.FixedSizeRollingWindow
    (ours,) = seconds(lambda: _statistics(port, 5000), repeats=3)
    try:
        from timecave.validation_methods.OOS import FixedSizeRollingWindow as original
    except ImportError:
        yield Row("statistics()", duration(ours), "timecave is not installed")
    else:
        frames = []
        (theirs,) = seconds(lambda: frames.extend(_statistics(original, 5000)), repeats=1)
        yield faster("statistics()", ours, "timecave", theirs, 10)
        got, want = (np.vstack(f).astype(float) for f in (_statistics(port, 5000), frames))
        differs = got != want
        gap = np.abs(got[differs] - want[differs]).max(initial=0)
        yield Row(
            "statistics(), largest difference", f"{gap:.1e}", "timecave", "", "1e-8", gap <= 1e-8
        )
    (tenfold,) = seconds(lambda: _statistics(port, 50_000), repeats=1)
    yield within("statistics(), 10x the points", tenfold, "1x", ours, None)
    _, peak = traced_bytes(lambda: _statistics(port, 20_000))
    yield Row(
        "statistics(), 20,000 points", f"{peak / 1e6:.0f} MB", "", "", "under 200 MB", peak < 200e6
    )
