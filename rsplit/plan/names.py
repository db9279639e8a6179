"""Fold names, made on demand."""

import re
from collections.abc import Iterator, Sequence
from operator import eq
from typing import overload

from rsplit.base.errors import shown


class Names(Sequence[str]):
    """Each key set in a template. Equal to any list or tuple of the same strings."""

    def __init__(self, keys: range | tuple[str, ...], template: str = "{}") -> None:
        self._keys = keys
        self._template = template

    def __len__(self) -> int:
        return len(self._keys)

    @overload
    def __getitem__(self, position: int) -> str: ...
    @overload
    def __getitem__(self, position: slice) -> "Names": ...
    def __getitem__(self, position: int | slice) -> "str | Names":
        if isinstance(position, slice):
            return Names(self._keys[position], self._template)
        return self._template.format(self._keys[position])

    def __iter__(self) -> Iterator[str]:
        return map(self._template.format, self._keys)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.find(name) is not None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Names) and vars(self) == vars(other):
            return True
        if not isinstance(other, Names | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(map(eq, self, other))

    def __repr__(self) -> str:
        if len(self) <= 6:
            return repr(list(self))
        return f"[{shown(self[0])}, {shown(self[1])}, ..., {shown(self[-1])}]"

    def find(self, name: str) -> int | None:
        if isinstance(self._keys, range) and (match := re.fullmatch(r"\D*(\d{1,10})", name)):
            key = int(match[1])
            found = key in self._keys and self._template.format(key) == name
            return self._keys.index(key) if found else None
        return next((position for position, own in enumerate(self) if own == name), None)


def numbered(prefix: str, numbers: range) -> Names:
    """``Slice01``, ``Slice02``, ...: ascending numbers, zero-padded to the widest."""
    width = len(str(numbers[-1])) if numbers else 1
    return Names(numbers, f"{prefix}{{:0{width}d}}")


def name_of_test(name: str) -> str:
    """caret names a fold's two sides ``Training09`` and ``Testing09``."""
    return name.replace("Training", "Testing", 1)
