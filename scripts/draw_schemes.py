"""Redraw docs/schemes.png: five folds of AirPassengers in five libraries."""

from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.model_selection import TimeSeriesSplit

import rsplit

ROOT = Path(__file__).parents[1]


def schemes(y: np.ndarray) -> dict[str, object]:
    return {
        "split_index": rsplit.split_index(len(y), 60, 12, n_skip=15),
        "create_timefolds": rsplit.create_timefolds(y, k=5),
        "TimeSeriesSplit": TimeSeriesSplit(5),
        "tspartition": rsplit.tspartition(len(y), "SlidingWindow", 5),
        "RepeatedHoldout": rsplit.RepeatedHoldout(y, iterations=5),
    }


if __name__ == "__main__":
    y = np.loadtxt(ROOT / "examples" / "air_passengers.txt").ravel()[:-4]
    months = pd.period_range("1949-01", periods=len(y), freq="M")
    rsplit.plot(schemes(y), pd.Series(y, months)).savefig(ROOT / "docs" / "schemes.png", dpi=90)
