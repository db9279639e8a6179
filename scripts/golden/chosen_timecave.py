"""The fixed calls to timecave: its manual's examples, statistics and errors."""

from golden.cases import grid, varied
from golden.store import Case, Json


def _timecave(statistics_at: Json, bad: dict[str, Json]) -> list[Case]:
    names = ("walk", "counts", "constant", "step", "line")
    series = [{kind: name} for name in names for kind in ("$array", "$series")]
    common = {
        "ten ones": {},
        "error: a list": {"ts": [1.0, 2.0, 3.0, 4.0]},
        "error: a table": {"ts": {"$frame": "regressors"}},
        "error: two dimensions": {"ts": {"$ones": [5, 2]}},
        "error: one row": {"ts": {"$ones": 1}},
        "error: fs of 0": {"fs": 0},
        "error: fs as text": {"fs": "1"},
        "error: statistics of two rows": {"ts": {"$ones": 2}, "statistics": True},
        "statistics: validation too short": {"ts": {"$ones": 4}, "statistics": True},
        "statistics: three rows": {"ts": {"$ones": 3}, "statistics": True},
        "statistics: a step": {"ts": {"$array": "step"}, "statistics": True},
    }
    with_statistics = {"statistics": True, **statistics_at}
    return [
        *varied({"ts": {"$ones": 10}}, common | bad),
        *grid(with_statistics, ts=series),
        *grid(with_statistics, ts=series[:2], fs=[12, 0.25]),
    ]


_BAD_ORIGINS = {f"edge: origin {o!r}": {"origin": o} for o in (0, 9, 10, 0.0, 0.01, 0.99, 1.0, "7")}
_MOVING_CUT = _timecave({"origin": 0.6}, _BAD_ORIGINS)

CHOSEN_TIMECAVE: dict[str, list[Case]] = {
    "Holdout": _timecave(
        {"validation_size": 0.2},
        {
            f"edge: size {s!r}": {"validation_size": s}
            for s in (0.0, 0.01, 0.25, 0.333, 0.99, 1.0, 3)
        },
    ),
    "RepeatedHoldout": _timecave(
        {"splitting_interval": [0.6, 0.9]},
        {
            "manual: info": {"splitting_interval": [0.6, 0.9]},
            "manual: shares": {"ts": {"$ones": 100}, "splitting_interval": [0.6, 0.8]},
            "manual: positions": {"ts": {"$ones": 100}, "splitting_interval": [80, 95]},
            "the default interval on many rows": {"ts": {"$ones": 1000}},
            "error: one iteration": {"iterations": 1},
            "error: more iterations than rows": {"iterations": 11},
            "error: iterations as a float": {"iterations": 2.0},
            "error: a tuple": {"splitting_interval": {"$tuple": [0.5, 0.8]}},
            "error: text": {"splitting_interval": ["a", "b"]},
            "error: three values": {"splitting_interval": [0.3, 0.6, 0.9]},
            "error: descending": {"splitting_interval": [0.8, 0.5]},
            "error: no cut inside": {"splitting_interval": [0.5, 0.52]},
            "error: negative seed": {"seed": -1},
            "error: fractional seed": {"seed": 1.5},
        },
    ),
    "RollingOriginUpdate": _MOVING_CUT,
    "RollingOriginRecalibration": _MOVING_CUT,
    "FixedSizeRollingWindow": _MOVING_CUT,
}
