"""Where ``tspartition`` puts its windows, and which of the rules for that are assumed."""

import math
from typing import Any

import numpy as np

from rsplit.base.arrays import Ints
from rsplit.base.checks import choice, number, whole
from rsplit.base.errors import SplitError, shown
from rsplit.base.limits import check_folds
from rsplit.plan.table import make_bounds

ASSUMED = {
    "sizes": "with options but no sizes, training and test size are floor((n - gap) / (t + 1))",
    "step": "without StepSize, the step is the test size",
    "test from train": "with only a training size, the test size is floor((n - gap - train) / t)",
    "test from step": "StepSize without TestSize is also the test size",
    "test from both": "with a training size and StepSize, the test size takes the remaining rows",
    "train": "without a training size, the first training set takes the remaining rows",
    "reverse": "in reverse, an expanding training set starts at row 1 and absorbs the leftover",
    "forward": "going forward, the first training set starts at row 1 and the leftover is dropped",
    "cap": "MaxTrainSize keeps each training set's newest rows; going forward it caps the first",
    "fraction": "a fraction of n that is not whole rounds down, and MinTrainSize rounds up",
    "holdout gap": "in a holdout, the gap shortens the training set",
}


class Layout:
    """The windows of one call, which notes each assumed rule as it uses it."""

    def __init__(self, n: int, options: dict[str, Any]) -> None:
        self.n = n
        self.options = options
        self.used: set[str] = set()
        self.gap = self.size("GapSize", options.get("GapSize", 0), minimum=0)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return tuple(rule for key, rule in ASSUMED.items() if key in self.used)

    def size(self, name: str, value: object, minimum: int = 1) -> int:
        """A count, or a fraction of n."""
        share = number(name, value)
        if not 0 < share < 1:
            return whole(name, value, minimum)
        product = share * self.n
        rows = round(product)
        if not math.isclose(product, rows, rel_tol=1e-14):  # 0.29 * 100 is meant as 29
            self.used.add("fraction")
            rows = math.ceil(product) if name == "MinTrainSize" else math.floor(product)
        if rows < minimum:
            raise SplitError(
                f"{name} = {shown(value)} of n = {self.n} is less than a row; raise it"
            )
        return rows

    def option(self, name: str) -> int | None:
        return self.size(name, self.options[name]) if name in self.options else None

    def holdout(self, p: object) -> Ints:
        test = self.size("p", p)
        if test + self.gap >= self.n:
            raise SplitError(
                f"a test set of {test} and GapSize = {self.gap} leave none of n = {self.n} rows to "
                "train on; lower p or GapSize"
            )
        if self.gap:
            self.used.add("holdout gap")
        return make_bounds(0, self.n - test - self.gap, self.n - test, self.n)

    def windows(self, count: object, expanding: bool) -> Ints:
        t = check_folds(whole("t", count, 1), "lower t")
        if t >= self.n:
            raise SplitError(f"t = {t} test sets need more rows than n = {self.n}; lower t")
        direction = self.options.get("Direction", "reverse")
        forward = choice("Direction", direction, ("forward", "reverse"), any_case=True) == "forward"
        given, most = (
            self.option("MinTrainSize" if expanding else "TrainSize"),
            self.option("MaxTrainSize"),
        )
        if given and most and given > most:
            raise SplitError(f"MinTrainSize = {given} is above MaxTrainSize = {most}; lower it")
        train, test, step = self._sizes(t, given)
        if most:
            self.used.add("cap")
            train = min(train, most)
        span = self.gap + test + (t - 1) * step
        if min(train, test, step) < 1 or train + span > self.n:
            raise SplitError(
                f"t = {t} windows do not fit in n = {self.n} rows with training size {train}, "
                f"GapSize {self.gap}, test size {test} and step {step}; lower t or one of the sizes"
            )
        if forward or expanding:
            self.used.add("forward" if forward else "reverse")
        stops = (train if forward else self.n - span) + step * np.arange(t)
        starts = np.maximum(stops - (most or self.n), 0) if expanding else stops - train
        return make_bounds(starts, stops, stops + self.gap, stops + self.gap + test)

    def _sizes(self, t: int, train: int | None) -> tuple[int, int, int]:
        """Training size, test size and step, with whatever was left out filled in."""
        test, step, room = self.option("TestSize"), self.option("StepSize"), self.n - self.gap
        if not (train or test or step):
            if self.options:
                self.used.add("sizes")
            train = test = room // (t + 1)
        elif test is None and step is None:
            self.used.add("test from train")
            test = (room - (train or 0)) // t
        if step is None and t > 1 and self.options:
            self.used.add("step")
        step = step or test or 0
        if test is None:
            self.used.add("test from both" if train else "test from step")
            test = room - train - (t - 1) * step if train else step
        if train is None:
            self.used.add("train")
            train = room - test - (t - 1) * step
        return train, test, step
