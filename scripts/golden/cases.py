"""Ways to write many named cases at once."""

from itertools import product
from typing import Any

from golden.store import Case, Json


def varied(base: Json, changes: dict[str, Json]) -> list[Case]:
    return [Case(name, base | change) for name, change in changes.items()]


def labelled(kind: str, arguments: Json) -> Case:
    def short(value: Any) -> str:
        if not isinstance(value, dict):
            return str(value)
        parts = (
            short(v) if k in ("$frame", "$period") else f"{k.lstrip('$')} {v}"
            for k, v in value.items()
        )
        return " ".join(parts)

    return Case(f"{kind}: " + ", ".join(f"{k}={short(v)}" for k, v in arguments.items()), arguments)


def grid(base: Json, **values: Any) -> list[Case]:
    rows = product(*values.values())
    return [labelled("grid", base | dict(zip(values, row, strict=True))) for row in rows]


def on(name: str, **arguments: Any) -> Json:
    return {"data": {"$frame": name}, **arguments}
