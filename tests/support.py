"""Small helpers that several test files share."""

import warnings
from contextlib import contextmanager
from pathlib import Path

import pytest

import rsplit

ROOT = Path(__file__).parents[1]
R_FILES = ROOT / "fixtures" / "files"
CONTEXT = {"series_id": "id", "value_id": "value", "index_id": "time"}
# A ParityWarning fails any test that neither carries this mark nor expects the warning.
quirks_expected = pytest.mark.filterwarnings("ignore::rsplit.ParityWarning")


def spans(folds):
    """First and last row of each side of each fold, with None for an empty side."""
    folds = [folds] if isinstance(folds, rsplit.Fold) else folds
    return [tuple((int(w[0]), int(w[-1])) if len(w) else None for w in fold[:2]) for fold in folds]


def columns(frame):
    return {name: frame[name].to_list() for name in frame.columns}


def refused(match):
    return pytest.raises(rsplit.SplitError, match=match)


@contextmanager
def warns_once(match):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", rsplit.ParityWarning)
        yield
    (warning,) = [w for w in caught if w.category is rsplit.ParityWarning]
    assert match in str(warning.message)
    assert Path(warning.filename).name.startswith("test_"), "it must point at the caller"
