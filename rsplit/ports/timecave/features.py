"""The 13 figures of ``statistics()``."""

import math

import numpy as np

from rsplit.base.arrays import Array, Floats

COLUMNS = (
    "Mean",
    "Median",
    "Min",
    "Max",
    "Variance",
    "P2P_amplitude",
    "Trend_slope",
    "Spectral_centroid",
    "Spectral_rolloff",
    "Spectral_entropy",
    "Strength_of_trend",
    "Mean_crossing_rate",
    "Median_crossing_rate",
)


def features(window: Floats, fs: float, ddof: int) -> tuple[float, ...]:
    """One window at a time: memory stays at one window, and rounding stays timecave's."""
    size = len(window)
    ordered, mean = np.sort(window), window.mean()
    low, high, median = ordered[0], ordered[-1], (ordered[(size - 1) // 2] + ordered[size // 2]) / 2
    centred = window - mean
    squares = np.square(centred).sum()
    time = np.arange(size) - (size - 1) / 2
    magnitude, centred_magnitude = np.abs(np.fft.rfft([window, centred]))
    return (
        mean,
        median,
        low,
        high,
        squares / size,
        high - low,
        (time * centred).sum() / (size * (size**2 - 1) / 12),
        *_centroid_and_rolloff(magnitude, np.fft.rfftfreq(size, 1 / fs)),
        _entropy(np.square(centred_magnitude)),
        _strength_of_trend(window, math.sqrt(squares / (size - ddof)), ddof),
        _crossing_rate(centred),
        _crossing_rate(window - median),
    )


def _centroid_and_rolloff(magnitude: Floats, frequency: Array) -> tuple[float, float]:
    total = magnitude.sum()
    centroid = (frequency * magnitude).sum() / total if total else 0.0
    return centroid, frequency[np.argmax(magnitude.cumsum() >= 0.95 * total)]


def _entropy(power: Floats) -> float:
    shares = power / (power.sum() or 1)
    shares = shares[shares != 0]  # exactly zero, so rounding noise decides what counts
    return -(shares * np.log2(shares)).sum() / math.log2(len(shares)) if len(shares) > 1 else 0.0


def _strength_of_trend(window: Floats, deviation: float, ddof: int) -> float:
    steps = np.diff(window)
    if len(steps) <= ddof:
        return math.nan
    spread = steps.std(ddof=ddof)
    return float(deviation / spread) if spread else math.inf


def _crossing_rate(deviations: Floats) -> float:
    signs = np.sign(deviations)
    return int(np.count_nonzero(signs[1:] != signs[:-1])) / (len(signs) - 1)
