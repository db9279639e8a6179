import inspect

import numpy as np
import pandas as pd
import pytest

import rsplit
from rsplit import FixedSizeRollingWindow, Holdout, RepeatedHoldout
from tests.support import refused, spans, warns_once

CLASSES = [
    Holdout,
    RepeatedHoldout,
    FixedSizeRollingWindow,
    rsplit.RollingOriginUpdate,
    rsplit.RollingOriginRecalibration,
]
STEP = np.hstack((np.ones(5), np.zeros(5)))
WALK = np.random.default_rng(0).normal(size=40).cumsum()
# The manual's rows for the first 6 and 7 points, and for the two windows after those.
SIX = [0.833333, 1, 0, 1, 0.138889, 1, -0.142857, 0.125, 0.5, 0.792481, 0.931695, 0.2, 0.2]
SEVEN = [
    0.714286,
    1,
    0,
    1,
    0.204082,
    1,
    -0.178571,
    0.094706,
    0.428571,
    0.556506,
    1.212183,
    1 / 6,
    1 / 6,
]
SECOND = [
    0.571429,
    1,
    0,
    1,
    0.244898,
    1,
    -0.214286,
    0.108266,
    0.428571,
    0.387375,
    1.32788,
    1 / 6,
    1 / 6,
]
THIRD = [
    0.428571,
    0,
    0,
    1,
    0.244898,
    1,
    -0.214286,
    0.124661,
    0.428571,
    0.387375,
    1.32788,
    1 / 6,
    1 / 6,
]
ZEROS = [0] * 10 + [np.inf, 0, 0]


def test_the_manuals_rolling_window(capsys):
    splitter = FixedSizeRollingWindow(np.ones(10))
    assert spans(splitter.split()) == [((0, 6), (7, 9)), ((1, 7), (8, 9)), ((2, 8), (9, 9))]
    splitter.info()
    assert capsys.readouterr().out.splitlines()[2:] == [
        "Time series size: 10 samples",
        "Training set size (fixed parameter): 7 samples (70.0 %)",
        "Maximum validation set size: 3 samples (30.0 %)",
        "Minimum validation set size: 1 sample (10.0 %)",
    ]


def test_the_manuals_repeated_holdout(capsys):
    for interval, sizes in [([0.6, 0.8], [72, 75, 60, 63, 63]), ([80, 95], [92, 85, 80, 83, 91])]:
        splitter = RepeatedHoldout(np.ones(100), splitting_interval=interval)
        assert [len(train) for train, _, _ in splitter.split()] == sizes
    RepeatedHoldout(np.ones(10), splitting_interval=[0.6, 0.9]).info()
    assert "Average validation set size: 3.4 samples (34.0 %)" in capsys.readouterr().out


def test_the_manuals_statistics_but_for_the_entropy_that_noise_decides():
    series, training, validation = FixedSizeRollingWindow(STEP).statistics()
    whole = [0.5, 0.5, 0, 1, 0.25, 1, -0.151515, 0.114058, 0.5, 1.59099, 1 / 9, 1 / 9]
    np.testing.assert_allclose(series.drop(columns="Spectral_entropy"), [whole], atol=1e-6)
    assert round(series["Spectral_entropy"].item(), 5) in (0.38717, 0.44949)
    np.testing.assert_allclose(training, [SEVEN, SECOND, THIRD], atol=1e-6)
    np.testing.assert_equal(validation.to_numpy(), [ZEROS] * 2)
    _, training, validation = RepeatedHoldout(STEP, splitting_interval=[0.6, 0.9]).statistics()
    np.testing.assert_allclose(training, [SIX, SEVEN, SIX, SEVEN, SEVEN], atol=1e-6)
    np.testing.assert_equal(validation.to_numpy(), [ZEROS] * 5)


def test_numpys_global_generator_is_untouched():
    before = np.random.get_state()  # noqa: NPY002
    RepeatedHoldout(WALK, seed=5)
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


def test_the_callers_interval_and_the_default_are_untouched():
    interval = [0.6, 0.8]
    RepeatedHoldout(np.ones(100), splitting_interval=interval)
    RepeatedHoldout(np.ones(100))
    assert interval == [0.6, 0.8]
    assert inspect.signature(RepeatedHoldout).parameters["splitting_interval"].default == [0.7, 0.8]
    assert all(700 <= len(train) < 800 for train, _, _ in RepeatedHoldout(np.ones(1000)).split())


@pytest.mark.parametrize("index", [pd.date_range("2024", periods=40), range(40, 0, -1)])
@pytest.mark.parametrize("splitter", CLASSES)
def test_a_series_is_read_by_position_whatever_its_index(splitter, index):
    labelled, plain = splitter(pd.Series(WALK, index), 12), splitter(pd.Series(WALK), 12)
    assert all(a.equals(b) for a, b in zip(labelled.statistics(), plain.statistics(), strict=True))
    assert labelled.splits == plain.splits
    assert labelled.sampling_freq == 12
    assert len(labelled.plot(6, 4).axes) == 1


def test_plot_draws_one_chart_with_the_series_even_for_1500_folds():
    splitter = FixedSizeRollingWindow(np.arange(5000.0))
    figure = splitter.plot(9, 5)
    (axes,) = figure.axes
    assert figure.get_size_inches().tolist() == [9, 5]
    assert len(axes.lines[0].get_xdata()) == 5000
    assert repr(splitter) == "<FixedSizeRollingWindow: 1,500 folds over 5,000 rows>"
    with refused("sizes in inches"):
        splitter.plot(0, 5)


def test_split_gives_arrays_that_the_caller_may_change():
    splitter = Holdout(WALK)
    next(splitter.split())[0][0] = 99
    assert next(splitter.split())[0][0] == 0


def test_cuts_at_an_end_warn():
    with warns_once("an empty training or validation set"):
        Holdout(STEP, validation_size=0.01)
    with warns_once("no fold"):
        FixedSizeRollingWindow(STEP, origin=9)


def test_statistics_name_a_missing_value():
    with refused("nan in row 2"):
        Holdout(np.array([1, 2, np.nan, 4])).statistics()
