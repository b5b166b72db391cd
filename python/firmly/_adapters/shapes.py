"""The shape that an object takes, against the `dimension` that its user gave."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping
from typing import Any, Callable

import numpy as np

Shape = tuple[int, ...]
Oracle = Callable[..., Any]


def given_shape(given: Mapping[str, Any], keyword: str = "dimension") -> Shape | None:
    dimension = given.get(keyword)
    if dimension is None:
        return None
    try:
        return tuple(operator.index(length) for length in np.atleast_1d(dimension))
    except TypeError:
        raise ValueError(f"{keyword} must be an integer or a tuple of them; got {dimension!r}") from None


def fitted(obj: object, own: Shape, given: Mapping[str, Any], keyword: str = "dimension") -> Shape:
    """The user's shape, which must have as many entries as the object's own; or else that one."""
    shape = given_shape(given, keyword)
    if shape is None:
        return own
    if math.prod(shape) != math.prod(own):
        raise ValueError(
            f"{keyword}={given[keyword]!r} does not fit this {type(obj).__name__}, which has "
            f"{math.prod(own)} entries there; leave it out"
        )
    return shape


def reshaped(oracle: Oracle, takes: Shape, returns: Shape, shown: Shape) -> Oracle:
    """`oracle` on a view of its argument in the shape `takes`; an answer of shape `returns` gets `shown`."""

    def call(x: Any, *step: float) -> Any:
        answer = oracle(x.reshape(takes), *step)
        return answer.reshape(shown) if np.shape(answer) == returns else answer

    return call
