"""firmly's own functions, sets, operators and maps."""

from __future__ import annotations

import fnmatch
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import flat, real_array
from ._result import Result
from ._rows import Listing

Array = NDArray[np.float64]


class Entry:
    """Oracles on arrays of any shape, which are read row after row. Only those in `oracles` answer.

    A contiguous array of doubles is read where it lies, and `out` is filled in place.
    """

    def __init__(self, built: _core.Entry) -> None:
        about = built.about()
        self._built = built
        self.kind: str = about["kind"]
        self.dimension: int | None = about["dimension"]
        self.oracles: tuple[str, ...] = tuple(about["oracles"])
        self.claims: dict[str, bool | float | None] = about["claims"]

    def __repr__(self) -> str:
        return self._built.expression()

    def __reduce__(self) -> tuple[Any, ...]:
        return entry, (repr(self),)

    def _array(self, oracle: str, x: ArrayLike, step: float, out: Array | None) -> Array:
        given = real_array(x, "x")
        size = self._built.output_size(oracle, given.size)
        if out is None:
            out = np.empty(given.shape if size == given.size else size)
        elif not isinstance(out, np.ndarray) or out.dtype != np.float64 or not out.flags.carray:
            raise ValueError("out must be a contiguous array of doubles that can be written to")
        elif np.may_share_memory(out, given):
            given = given.copy()
        self._built.call(oracle, flat(given), step, out.reshape(-1))
        return out

    def _number(self, oracle: str, x: ArrayLike) -> float:
        return float(self._array(oracle, x, 0, np.empty(1))[0])

    def value(self, x: ArrayLike) -> float:
        return self._number("value", x)

    def conjugate_value(self, x: ArrayLike) -> float:
        return self._number("conjugate_value", x)

    def contains(self, x: ArrayLike) -> bool:
        return bool(self._number("contains", x))

    def support(self, x: ArrayLike) -> float:
        return self._number("support", x)

    def prox(self, x: ArrayLike, step: float, out: Array | None = None) -> Array:
        return self._array("prox", x, step, out)

    def conjugate_prox(self, x: ArrayLike, step: float, out: Array | None = None) -> Array:
        return self._array("conjugate_prox", x, step, out)

    def resolvent(self, x: ArrayLike, step: float, out: Array | None = None) -> Array:
        return self._array("resolvent", x, step, out)

    def inverse_resolvent(self, x: ArrayLike, step: float, out: Array | None = None) -> Array:
        return self._array("inverse_resolvent", x, step, out)

    def gradient(self, x: ArrayLike, out: Array | None = None) -> Array:
        return self._array("gradient", x, 0, out)

    def subgradient(self, x: ArrayLike, out: Array | None = None) -> Array:
        return self._array("subgradient", x, 0, out)

    def project(self, x: ArrayLike, out: Array | None = None) -> Array:
        return self._array("project", x, 0, out)

    def apply(self, x: ArrayLike, out: Array | None = None) -> Array:
        return self._array("apply", x, 0, out)

    def adjoint(self, x: ArrayLike, out: Array | None = None) -> Array:
        return self._array("adjoint", x, 0, out)


def as_entry(given: Entry | str) -> Entry:
    if not isinstance(given, (Entry, str)):
        raise TypeError(f"a catalogue entry or its expression is needed; got {given!r:.80}")
    return entry(given) if isinstance(given, str) else given


def entry(expression: str, /, *parts: Entry | str, **parameters: Any) -> Entry:
    """A catalogue entry, as in entry("huber", delta=2) or entry("translated", "l1-norm", offset=b)."""
    items = []
    for name, value in parameters.items():
        array = real_array(value.toarray() if hasattr(value, "toarray") else value, name)
        if array.ndim > 2:
            raise ValueError(f"{name} must be a number, a vector or a matrix; got the shape {array.shape}")
        items.append((name, flat(array.T), array.shape))
    return Entry(_core.Entry(expression, [as_entry(part)._built for part in parts], items))


def catalogue(pattern: str = "*", *, kind: str | None = None) -> list[Listing]:
    """The entries, laws, methods and problem classes whose names match, each with its formula and details."""
    listings = Result(_core.listings()).catalogue
    kinds = list(dict.fromkeys(row.kind for row in listings))
    if kind is not None and kind not in kinds:
        raise ValueError(f"kind must be one of {', '.join(kinds)}; got {kind!r}")
    return [row for row in listings if fnmatch.fnmatchcase(row.name, pattern) and kind in (None, row.kind)]
