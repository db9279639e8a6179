"""Sizes that are refused before anything is allocated."""

from rsplit.base.errors import SplitError

MAX_ROWS = 2_147_483_647  # R's largest integer
MAX_FOLDS = 20_000_000
MAX_RESULT_ROWS = 200_000_000


def check_rows(what: str, rows: int) -> int:
    if rows > MAX_ROWS:
        raise SplitError(
            f"{what} reaches row {rows:,}, past the limit of {MAX_ROWS:,} (R's largest integer); "
            "split a shorter series"
        )
    return rows


def check_folds(folds: int, remedy: str) -> int:
    if folds > MAX_FOLDS:
        raise SplitError(f"{folds:,} folds are over the limit of {MAX_FOLDS:,}; {remedy}")
    return folds


def check_result_rows(rows: int, max_rows: int) -> None:
    if rows > max_rows:
        raise SplitError(
            f"the result would hold {rows:,} rows, over max_rows = {max_rows:,}; "
            "ask for fewer or shorter windows, or raise max_rows"
        )
