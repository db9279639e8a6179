"""R's time-series cross-validation splitters in Python, identical index for index.

The public API is ``__all__`` and the ``rsplit`` command. Every module path is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

__all__ = [
    "Comparison",
    "FixedSizeRollingWindow",
    "Fold",
    "Holdout",
    "ParityWarning",
    "RepeatedHoldout",
    "RollingOriginRecalibration",
    "RollingOriginUpdate",
    "SplitError",
    "Splits",
    "Splitter",
    "Translation",
    "analysis",
    "assert_same_folds",
    "assessment",
    "check_in_r",
    "compare",
    "createTimeSlices",
    "create_timefolds",
    "initial_time_split",
    "make_accuracy",
    "make_errors",
    "make_split",
    "plot",
    "read_splits",
    "rolling_origin",
    "slice_test",
    "slice_train",
    "slide_tsibble",
    "sliding_index",
    "sliding_period",
    "sliding_window",
    "split_index",
    "stretch_tsibble",
    "testing",
    "tile_tsibble",
    "time_series_cv",
    "time_series_split",
    "training",
    "translate",
    "tsCV",
    "tspartition",
    "write_splits",
]

# A name loads its module on first use, so a program pays only for the ports that it calls.
_MODULES = {
    "base.errors": "ParityWarning SplitError",
    "core.splits": "Fold Splits",
    "core.splitter": "Splitter",
    "ports.caret": "createTimeSlices",
    "ports.forecast": "tsCV",
    "ports.matlab.partition": "tspartition",
    "ports.rsample.accessors": "analysis assessment testing training",
    "ports.rsample.rolling": "initial_time_split rolling_origin",
    "ports.rsample.sliding": "sliding_index sliding_period sliding_window",
    "ports.splittools": "create_timefolds",
    "ports.timecave.holdout": "Holdout RepeatedHoldout",
    "ports.timecave.rolling": (
        "FixedSizeRollingWindow RollingOriginRecalibration RollingOriginUpdate"
    ),
    "ports.timetk": "time_series_cv time_series_split",
    "ports.tscv.accuracy": "make_accuracy make_errors",
    "ports.tscv.index": "split_index",
    "ports.tscv.panel": "make_split",
    "ports.tscv.slicers": "slice_test slice_train",
    "ports.tsibble": "slide_tsibble stretch_tsibble tile_tsibble",
    "verify.compare": "Comparison assert_same_folds compare",
    "verify.files.read": "read_splits",
    "verify.files.write": "write_splits",
    "verify.live.check": "check_in_r",
    "verify.plot": "plot",
    "verify.translate.translation": "Translation translate",
}

if TYPE_CHECKING:
    from rsplit.base.errors import ParityWarning, SplitError
    from rsplit.core.splits import Fold, Splits
    from rsplit.core.splitter import Splitter
    from rsplit.ports.caret import createTimeSlices
    from rsplit.ports.forecast import tsCV
    from rsplit.ports.matlab.partition import tspartition
    from rsplit.ports.rsample.accessors import analysis, assessment, testing, training
    from rsplit.ports.rsample.rolling import initial_time_split, rolling_origin
    from rsplit.ports.rsample.sliding import sliding_index, sliding_period, sliding_window
    from rsplit.ports.splittools import create_timefolds
    from rsplit.ports.timecave.holdout import Holdout, RepeatedHoldout
    from rsplit.ports.timecave.rolling import (
        FixedSizeRollingWindow,
        RollingOriginRecalibration,
        RollingOriginUpdate,
    )
    from rsplit.ports.timetk import time_series_cv, time_series_split
    from rsplit.ports.tscv.accuracy import make_accuracy, make_errors
    from rsplit.ports.tscv.index import split_index
    from rsplit.ports.tscv.panel import make_split
    from rsplit.ports.tscv.slicers import slice_test, slice_train
    from rsplit.ports.tsibble import slide_tsibble, stretch_tsibble, tile_tsibble
    from rsplit.verify.compare import Comparison, assert_same_folds, compare
    from rsplit.verify.files.read import read_splits
    from rsplit.verify.files.write import write_splits
    from rsplit.verify.live.check import check_in_r
    from rsplit.verify.plot import plot
    from rsplit.verify.translate.translation import Translation, translate

else:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"rsplit.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'rsplit' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
