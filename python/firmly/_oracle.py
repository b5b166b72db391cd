"""One of the user's callables, as the core calls it."""

from __future__ import annotations

import traceback
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from ._layout import Layout, UnfitAnswerError

STEPPED = frozenset({"prox", "conjugate_prox", "resolvent", "inverse_resolvent"})
SCALAR = frozenset({"value", "conjugate_value", "contains", "support"})


@dataclass
class HeldAnswer:
    oracle: str
    argument: NDArray[Any]
    answer: NDArray[Any]
    as_returned: NDArray[Any]


def failure_text(error: Exception) -> str:
    """The exception, and then the end of its traceback, less the frame that called the user's code."""
    frames = traceback.format_tb(error.__traceback__ and error.__traceback__.tb_next, limit=-12)
    text = "".join(traceback.format_exception_only(type(error), error)).strip()[:2000]
    if frames:
        text += "\nTraceback (most recent call last):\n" + "".join(frames).rstrip()
    return text.encode(errors="replace").decode()


class Oracle:
    def __init__(self, name: str, function: Callable[..., Any], takes: Layout, gives: Layout) -> None:
        self.name = name
        self.function = function
        self.takes = takes
        self.gives = gives
        self.held: list[HeldAnswer] | None = None
        self._is_stepped = name in STEPPED
        self._is_scalar = name in SCALAR
        self._is_rounded = takes.is_single
        # The adjoint of a map from real to complex arrays is the real part of the complex one.
        self._drops_imaginary = name == "adjoint" and takes.is_complex and not gives.is_complex

    def __call__(self, lent: bytearray, step: float) -> NDArray[np.float64] | float | str:
        """The answer, or why there is none. What the callable does to its argument shows in `lent`."""
        exact = self.takes.view(lent)
        x = exact.astype(self.takes.dtype) if self._is_rounded else exact
        shape = x.shape
        try:
            answer = self.function(x, step) if self._is_stepped else self.function(x)
            if self._is_rounded and not np.array_equal(x.reshape(shape), exact.astype(x.dtype)):
                exact[...] = x.reshape(shape)
            if self._is_scalar:
                return self._number(answer)
            if self.held is not None and isinstance(answer, np.ndarray):
                self.held.append(HeldAnswer(self.name, x, answer, answer.copy()))
            return self.gives.vector(
                np.real(answer) if self._drops_imaginary else answer, self.gives.shape or shape
            )
        except UnfitAnswerError as error:
            return str(error)
        except Exception as error:
            return failure_text(error)

    def _number(self, answer: object) -> float:
        if isinstance(answer, float) and self.name != "contains":
            return answer
        array = np.asarray(answer)
        if array.size != 1 or array.dtype.kind not in "biufc":
            found = f"the shape {array.shape}" if array.size != 1 else f"{answer!r:.60}"
            raise UnfitAnswerError(f"it returned {found}, where one number is needed")
        number = complex(array.item())
        if self.name == "contains" and number not in (0, 1):
            raise UnfitAnswerError(f"it returned {answer!r:.60}, where True or False is needed")
        if array.dtype.kind == "b" and self.name != "contains":
            return 0.0 if number else float("inf")
        if number.imag and abs(number.imag) > 1e3 * np.finfo(array.dtype).eps * (1 + abs(number.real)):
            raise UnfitAnswerError(f"it returned {number}, where a real number is needed")
        return number.real
