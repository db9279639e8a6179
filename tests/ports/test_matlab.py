import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from rsplit import SplitError, tspartition
from rsplit.ports.matlab.rules import ASSUMED
from tests.support import ROOT, refused, spans


def rows(mask):
    return (np.flatnonzero(mask) + 1).tolist()


def test_the_manuals_expanding_window():
    c = tspartition(20, "ExpandingWindow", 3, GapSize=2)
    assert [c.training(i)[10] + 2 * c.test(i)[10] for i in (1, 2, 3)] == [2, 0, 1]
    assert (c.Type, c.NumObservations, c.NumTestSets, c.StepSize) == ("expanding-window", 20, 3, 4)
    assert (c.TrainSize.tolist(), c.TestSize.tolist()) == ([6, 10, 14], [4, 4, 4])


def test_the_manuals_sliding_window():
    c = tspartition(20, "SlidingWindow", 5)
    assert rows(c.test(2)) == rows(c.training(3)) == [9, 10, 11]
    assert not any((c.training(i) | c.test(i))[:2].any() for i in range(1, 6))
    assert (c.Type, c.assumptions) == ("sliding-window", ())
    assert "assum" not in repr(c)


@pytest.mark.parametrize(("p", "first"), [(0.25, 16), (0.3, 15), (5, 16), (1.0, 20), (None, 19)])
def test_the_manuals_holdout(p, first):
    c = tspartition(20, "Holdout", p)
    assert rows(c.test()) == rows(c.test(1)) == list(range(first, 21))
    assert (c.training() == ~c.test()).all()
    assert (c.Type, c.TrainSize, c.TestSize, c.assumptions) == (
        "holdout",
        first - 1,
        21 - first,
        (),
    )
    assert math.isnan(c.StepSize)


def test_ten_test_sets_by_default():
    assert tspartition(110, "SlidingWindow").TestSize.tolist() == [10] * 10


@pytest.mark.parametrize(
    ("kind", "options", "first", "last", "rules"),
    [
        ("Sliding", {"GapSize": 3}, ((2, 7), (11, 16)), ((14, 19), (23, 28)), "sizes,step"),
        (
            "Sliding",
            {"TrainSize": 10},
            ((1, 10), (11, 16)),
            ((13, 22), (23, 28)),
            "step,test from train",
        ),
        (
            "Sliding",
            {"StepSize": 4},
            ((0, 16), (17, 20)),
            ((8, 24), (25, 28)),
            "test from step,train",
        ),
        (
            "Sliding",
            {"StepSize": 4, "TrainSize": 9},
            ((0, 8), (9, 20)),
            ((8, 16), (17, 28)),
            "test from both",
        ),
        (
            "Sliding",
            {"TestSize": 0.1},
            ((0, 22), (23, 24)),
            ((4, 26), (27, 28)),
            "step,train,fraction",
        ),
        (
            "Sliding",
            {"Direction": "forward"},
            ((0, 6), (7, 13)),
            ((14, 20), (21, 27)),
            "sizes,step,forward",
        ),
        ("Expanding", {}, ((0, 7), (8, 14)), ((0, 21), (22, 28)), "reverse"),
        (
            "Expanding",
            {"MaxTrainSize": 5},
            ((3, 7), (8, 14)),
            ((17, 21), (22, 28)),
            "sizes,step,reverse,cap",
        ),
        (
            "Expanding",
            {"MaxTrainSize": 5, "Direction": "forward"},
            ((0, 4), (5, 11)),
            ((14, 18), (19, 25)),
            "sizes,step,forward,cap",
        ),
        (
            "Expanding",
            {"MinTrainSize": 0.3, "Direction": "forward"},
            ((0, 8), (9, 14)),
            ((0, 20), (21, 26)),
            "step,test from train,forward,fraction",
        ),
    ],
)
def test_each_assumed_rule_is_applied_and_listed(kind, options, first, last, rules):
    c = tspartition(29, f"{kind}Window", 3, **options)
    assert spans(c.splits)[::2] == [first, last]
    assert c.assumptions == tuple(ASSUMED[rule] for rule in rules.split(","))
    assert all(rule in repr(c) for rule in c.assumptions)


def test_a_gap_shortens_a_holdouts_training_set():
    c = tspartition(100, "Holdout", 0.29, GapSize=0.02)
    assert spans(c.splits) == [((0, 68), (71, 99))]
    assert c.assumptions == (ASSUMED["holdout gap"],)


def test_the_manual_lists_every_assumed_rule():
    manual = (ROOT / "docs" / "parity.md").read_text(encoding="utf-8")
    assert [rule for rule in ASSUMED.values() if rule not in manual] == []


def test_kinds_and_options_ignore_case_and_may_come_in_pairs():
    wanted = tspartition(20, "SlidingWindow", 3, GapSize=1, Direction="forward").splits
    assert tspartition(20, "slidingwindow", 3, "gapsize", 1, DIRECTION="Forward").splits == wanted
    assert tspartition(20, "Holdout", "GapSize", 3).TrainSize == 15


def test_properties_are_read_only():
    c = tspartition(20, "SlidingWindow", 1)
    with pytest.raises(AttributeError):
        c.NumTestSets = 4
    with pytest.raises(ValueError, match="read-only"):
        c.TestSize[0] = 4
    assert math.isnan(c.StepSize)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("Holdout", 5, "Direction", "forward"), "Direction = 'forward' does not suit 'Holdout'"),
        (("SlidingWindow", 3, "MinTrainSize", 2), "does not suit"),
        (("SlidingWindow", 3, "MaxTrainSize", 2), "does not suit"),
        (("ExpandingWindow", 3, "TrainSize", 2), "does not suit"),
        (("KFold",), "kind = 'KFold'"),
        (("Holdout", 5, "Gap", 1), "option = 'Gap'"),
        (("Holdout", 5, "GapSize"), "has no value"),
        (("Holdout", 5, "GapSize", 1, "gapsize", 2), "twice"),
        (("Holdout", 18, "GapSize", 2), "none of n = 20"),
        (("Holdout", 0.01), "less than a row"),
        (("Holdout", 1.5), "not a whole number"),
        (("SlidingWindow", 20), "more rows than n"),
        (("SlidingWindow", 3, "TestSize", 0), "too small"),
        (("SlidingWindow", 3, "TestSize", 7), "do not fit"),
        (("SlidingWindow", 3, "TestSize", 5, "TrainSize", 6), "do not fit"),
        (("ExpandingWindow", 3, "MinTrainSize", 5, "MaxTrainSize", 4), "above MaxTrainSize"),
    ],
)
def test_errors_say_what_is_wrong(arguments, message):
    with refused(message):
        tspartition(20, *arguments)


@pytest.mark.parametrize("i", [0, 4, None])
def test_window_numbers_count_from_one(i):
    with refused("pass 1 to 3"):
        tspartition(20, "SlidingWindow", 3).test(i)


SIZE = st.integers(1, 12) | st.integers(2, 15).map(lambda percent: percent / 100)
SHARED = {
    "GapSize": SIZE,
    "StepSize": SIZE,
    "TestSize": SIZE,
    "Direction": st.sampled_from(["forward", "reverse"]),
}
CALLS = st.one_of(
    st.tuples(st.just(kind), st.fixed_dictionaries({}, optional=SHARED | dict.fromkeys(own, SIZE)))
    for kind, own in [
        ("SlidingWindow", ["TrainSize"]),
        ("ExpandingWindow", ["MinTrainSize", "MaxTrainSize"]),
    ]
)


@given(st.integers(50, 150), st.integers(2, 5), CALLS)
def test_each_promise_of_the_manual_holds(n, t, call):
    kind, options = call
    try:
        c = tspartition(n, kind, t, **options)
    except SplitError:
        assume(False)
    asked = {k: round(v * n, 9) if isinstance(v, float) else v for k, v in options.items()}
    trains, tests = c.splits.train, c.splits.test
    assert len(trains) == t
    assert min(c.TrainSize) >= asked.get("MinTrainSize", 1)
    assert max(c.TrainSize) <= asked.get("MaxTrainSize", n - 1)
    measured = {
        "GapSize": [test[0] - train[-1] - 1 for train, test in c.splits],
        "StepSize": np.diff([test[-1] for test in tests]),
        "TestSize": c.TestSize,
        "TrainSize": c.TrainSize,
    }
    for name in measured.keys() & asked.keys():
        assert set(measured[name]) == {math.floor(asked[name])}
    assert set(measured["StepSize"]) == {c.StepSize}
    assert trains[0][0] == 0 if asked.get("Direction") == "forward" else tests[-1][-1] == n - 1
    assert tests[-1][-1] < n


def test_sizes_of_one_row_and_equal_limits_are_allowed():
    c = tspartition(4, "ExpandingWindow", 2, MinTrainSize=1, MaxTrainSize=1, TestSize=0.25)
    assert spans(c.splits) == [((1, 1), (2, 2)), ((2, 2), (3, 3))]
    assert ASSUMED["step"] in c.assumptions
    assert ASSUMED["step"] not in tspartition(4, "SlidingWindow", 1, TestSize=1).assumptions
