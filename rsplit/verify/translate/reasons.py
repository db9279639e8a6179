"""The features of a scheme that some library cannot give, in words."""

from rsplit.base.arrays import Ints
from rsplit.verify.shape import shape_of


def features_of(bounds: Ints, n: int) -> dict[str, str]:
    """The features that these folds have, by the keys that targets list."""
    s = shape_of(bounds)
    full = s.bounds.shape[1]
    gap, end = s.gap or 0, int(bounds[3].max())
    first_train = int(s.bounds[1, 0] - s.bounds[0, 0]) if full else 0
    features = {
        "newest": (s.newest_first, "it lists folds oldest first, and these run newest first"),
        "oldest": (
            full > 1 and not s.newest_first,
            "it lists folds newest first, and these run oldest first",
        ),
        "beyond": (end > n, "it never tests past the end of the data"),
        "empty": (full < bounds.shape[1], "it gives no empty windows"),
        "single": (bounds.shape[1] == 1, "it gives at least two folds"),
        "uneven": (full > 1 and not s.step, "it moves by one fixed step, and these folds do not"),
        "ragged": (s.test_size is None, "its test sets all have one size, and these do not"),
        "growing": (
            s.slides and not s.train_size,
            "its training window cannot grow and then slide",
        ),
        "overlap": (gap < 0, "its test sets cannot overlap their training sets"),
        "gap": (gap > 0, "it cannot leave a gap between training and test"),
        "late_start": (
            full and s.bounds[0, 0] > 0,
            "it starts at the first row, and these folds do not",
        ),
        "early_end": (end < n, "it ends on the last row, and these folds stop before it"),
        "apart": (s.step != s.test_size, "its step is always its test size"),
        "unlike_blocks": (
            s.step not in (None, first_train),
            "its step is always its first training size",
        ),
    }
    return {key: reason for key, (present, reason) in features.items() if present}
