"""Arrays of any shape and type as the vectors of doubles that the laws see."""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

LARGEST_DIMENSION = 10**8


class UnfitAnswerError(Exception):
    """What an oracle returned is not of the form that it owes."""


@dataclass(frozen=True)
class Layout:
    """Row after row; a complex entry is its real and its imaginary part, so ⟨x, y⟩ is Re Σ x̄y."""

    shape: tuple[int, ...] | None  # None: a vector of any length.
    dtype: np.dtype[Any]

    @staticmethod
    def of(dimension: int | Sequence[int] | None, dtype: DTypeLike | None, what: str = "dimension") -> Layout:
        kind = np.dtype(np.float64 if dtype is None else dtype)
        if kind not in (np.float32, np.float64, np.complex64, np.complex128):
            raise ValueError(f"dtype must be float32, float64, complex64 or complex128; got {kind}")
        if dimension is None:
            if kind.kind == "c":
                raise ValueError(f"complex arrays need a {what}")
            return Layout(None, kind)
        sides: Any = np.atleast_1d(dimension).tolist()
        try:
            shape = tuple(operator.index(side) for side in sides)
        except TypeError:
            raise TypeError(f"{what} must be a whole number or a shape; got {dimension!r}") from None
        if min(shape, default=1) < 1 or math.prod(shape) > LARGEST_DIMENSION:
            raise ValueError(f"{what} must give from 1 to 1e8 entries; got {dimension!r}")
        return Layout(shape, kind)

    @property
    def is_complex(self) -> bool:
        return self.dtype.kind == "c"

    @property
    def is_single(self) -> bool:
        return self.dtype in (np.float32, np.complex64)

    @property
    def wide(self) -> np.dtype[Any]:
        return np.dtype(np.complex128 if self.is_complex else np.float64)

    @property
    def length(self) -> int | None:
        return None if self.shape is None else math.prod(self.shape) * (2 if self.is_complex else 1)

    def view(self, vector: Any) -> NDArray[Any]:
        """A buffer of doubles in this shape, and still in double precision."""
        return np.frombuffer(vector, self.wide).reshape(-1 if self.shape is None else self.shape)

    def vector(self, answer: object, shape: tuple[int, ...]) -> NDArray[np.float64]:
        """An answer that should have this shape. It may be flat, or have further axes of length 1."""
        array = np.asarray(answer)
        if array.dtype.kind not in "biufc":
            raise UnfitAnswerError(f"it returned {answer!r:.60}, where an array of numbers is needed")
        if array.shape != shape:
            sides = array.squeeze().shape
            if sides not in (tuple(side for side in shape if side != 1), (math.prod(shape),)):
                raise UnfitAnswerError(f"it returned the shape {array.shape}, where {shape} is needed")
        if array.dtype.kind == "c" and not self.is_complex:
            if np.abs(array.imag).max() > 1e3 * np.finfo(array.dtype).eps * np.abs(array).max():
                raise UnfitAnswerError("it returned complex numbers, where real ones are needed")
            array = array.real
        return np.array(array, self.wide, order="C").reshape(-1).view(np.float64)

    def explanation(self) -> str:
        """How to read a vector of a counterexample, if that needs saying."""
        parts = [f"shape {self.shape}, row after row"] if self.shape and len(self.shape) > 1 else []
        if self.is_complex:
            parts.append("each entry as its real and its imaginary part")
        return "vectors stand for arrays: " + ", ".join(parts) if parts else ""
