"""Whether a quadratic is convex."""

from __future__ import annotations

from typing import Any, Callable

import numpy as np

_LARGEST_DENSE = 1000


def concavity(apply: Callable[[Any], Any], size: int) -> float:
    """The least c ≥ 0 that makes ⟨x, Ax⟩ + c‖x‖² convex. Too large an A is taken to be semidefinite."""
    if size > _LARGEST_DENSE:
        return 0.0
    matrix = np.array([np.ravel(apply(column)) for column in np.eye(size)])
    spectrum = np.linalg.eigvalsh((matrix + matrix.conj().T) / 2)
    rounding = size * np.finfo(spectrum.dtype).eps * np.abs(spectrum).max()
    return float(-spectrum[0]) if -spectrum[0] > rounding else 0.0


def steps_below(limit: float) -> tuple[float, float]:
    """The range of steps for a prox that holds below `limit`, where its slope grows without bound."""
    greatest = min(1e3, 0.95 * limit)
    return min(1e-3, greatest / 100), greatest
