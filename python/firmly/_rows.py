"""The elements of a result's arrays."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

_TEXTS = frozenset({"subject", "name", "names", "problem", "method", "message", "reason"})


def decoded(value: Any) -> Any:
    """JSON of the result document, with arrays for lists of numbers and floats for "inf" and "nan"."""
    if isinstance(value, dict):
        return {key: item if key in _TEXTS else decoded(item) for key, item in value.items()}
    if isinstance(value, list):
        items = [decoded(item) for item in value]
        return (
            np.array(items, float) if items and all(type(item) in (int, float) for item in items) else items
        )
    return float(value) if value in ("inf", "-inf", "nan") else value


class Row(Mapping[str, Any]):
    """Its members are those of the result document, as keys and as attributes. An absent one is None."""

    def __init__(self, members: Mapping[str, Any]) -> None:
        self.__dict__.update(dict.fromkeys(getattr(type(self), "__annotations__", {})), **members)
        self._keys = list(members)

    def __getitem__(self, key: str) -> Any:
        if key not in self._keys:
            raise KeyError(key)
        return self.__dict__[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Row) and _same(dict(self), dict(other))

    def __repr__(self) -> str:
        leading = list(getattr(type(self), "__annotations__", self._keys))[:4]
        return f"{type(self).__name__}({', '.join(f'{key}={getattr(self, key)!r}' for key in leading)}, …)"


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if isinstance(one, (np.ndarray, float)) and isinstance(other, (np.ndarray, float)):
        return bool(np.array_equal(one, other, equal_nan=True))
    return bool(np.array_equal(one, other))


class Check(Row):
    """One law on one subject."""

    subject: str
    law: str
    verdict: str  # holds, violated, inconclusive or skipped
    cases: int
    attempted: int
    statement: str
    reason: str | None
    failure_rate_bound: float | None
    counterexample: Any  # A dict of inputs by name; None unless violated.
    derived: Any
    left: float | None
    right: float | None
    message: str | None
    excusing_accuracy: float | None


class Rate(Row):
    """One run beside the bound that its theorem gives."""

    method: str
    problem: str
    law: str
    verdict: str
    iterations: NDArray[np.float64]
    observed: NDArray[np.float64]
    bound: NDArray[np.float64]
    tightness: float
    exact: NDArray[np.float64] | None
    decay: str | None
    fitted: float | None


class Solution(Row):
    """One method's answer to one problem."""

    problem: str
    method: str
    status: str
    objective: float
    x: NDArray[np.float64]
    multipliers: NDArray[np.float64]
    certificate: NDArray[np.float64]
    iterations: int
    seconds: float
    primal_residual: float
    dual_residual: float
    gap: float
    reason: str | None


class WorstCase(Row):
    """The greatest that a measure can be, over a class of problems and starts at distance 1."""

    method: str
    measure: str
    status: str
    bound: float
    replayed: float
    iterations: int
    proved: float | None
    claimed: float | None
    reason: str | None
    dimension: int
    starts: dict[str, NDArray[np.float64]]
    instance: list[dict[str, Any]]
    multipliers: list[dict[str, Any]]


class Listing(Row):
    """Something that firmly knows by name."""

    kind: str
    name: str
    summary: str
    details: list[dict[str, str]]
