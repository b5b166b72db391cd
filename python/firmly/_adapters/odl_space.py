"""An ODL space as flat arrays with the ordinary inner product."""

from __future__ import annotations

from typing import Any

import numpy as np

from .lineage import lineage
from .shapes import Shape


class Coordinates:
    """The map x ↦ scale·x, under which the inner product of the space is `unit` times the ordinary one.

    Where all weights are equal, `scale` is None: the coordinates are ODL's own, and nothing is rounded.
    """

    def __init__(self, space: Any) -> None:
        self.space = space
        leaves = _leaves(space)
        self.size = sum(_size(leaf) for leaf in leaves)
        dtypes = {_dtype(leaf) for leaf in leaves}
        if len(dtypes) != 1 or not dtypes <= {"float32", "float64", "complex64", "complex128"}:
            raise ValueError(f"{space!r} must have one floating-point dtype; it has {sorted(dtypes)}")
        self.dtype = np.dtype(dtypes.pop())
        self.shape: Shape = (self.size,) if _is_product(space) or _is_field(space) else tuple(space.shape)
        weights = self._weights()
        self.unit = float(weights.max())
        self.scale = None if np.all(weights == self.unit) else np.sqrt(weights / self.unit)

    def element(self, x: Any) -> Any:
        """The element with these coordinates, which shares their memory if ODL lets it."""
        flat = x.reshape(-1)
        return _built(self.space, flat if self.scale is None else (flat / self.scale).astype(self.dtype))

    def array(self, element: Any) -> Any:
        flat = entries(element)
        return flat if self.scale is None else (flat * self.scale).astype(self.dtype)

    def _weights(self) -> Any:
        """Measured, since they come from the weighting, the cells at the boundary and each factor."""
        if _is_field(self.space):
            return np.ones(1)
        trial = np.random.default_rng(0).uniform(-1, 2, self.size)
        tolerance = 100 * np.finfo(self.dtype).eps
        first, whole = self._squared_norm(np.eye(1, self.size)[0]), self._squared_norm(trial)
        if abs(first * (trial @ trial) - whole) <= tolerance * whole:
            return np.array([first])
        weights = np.array([self._squared_norm(np.eye(1, self.size, i)[0]) for i in range(self.size)])
        if abs(weights @ trial**2 - whole) > tolerance * whole or weights.min() <= 0:
            raise ValueError(f"the inner product of {self.space!r} is not a sum with positive weights")
        return weights

    def _squared_norm(self, flat: Any) -> float:
        element = _built(self.space, flat.astype(self.dtype))
        try:
            return float(element.inner(element).real)
        except NotImplementedError:
            raise ValueError(f"the laws need an inner product, and {self.space!r} has none") from None


def entries(element: Any) -> Any:
    """ODL's own numbers in an element, in one row."""
    if hasattr(element, "parts"):
        return np.concatenate([entries(part) for part in element.parts])
    return np.reshape(element.asarray() if hasattr(element, "asarray") else element, -1)


def _is_product(space: Any) -> bool:
    return hasattr(space, "spaces")


def _is_field(space: Any) -> bool:
    return not hasattr(space, "shape")


def _leaves(space: Any) -> list[Any]:
    return [leaf for factor in space.spaces for leaf in _leaves(factor)] if _is_product(space) else [space]


def _size(space: Any) -> int:
    if _is_product(space):
        return sum(_size(factor) for factor in space.spaces)
    return 1 if _is_field(space) else int(space.size)


def _dtype(leaf: Any) -> str:
    if _is_field(leaf):
        name = lineage(leaf, "odl")[0]
        return {"RealNumbers": "float64", "ComplexNumbers": "complex128"}.get(name, name)
    if leaf.impl != "numpy":
        raise ValueError(f"only spaces of NumPy arrays can be verified; {leaf!r} uses {leaf.impl}")
    return str(np.dtype(leaf.dtype))


def _built(space: Any, flat: Any) -> Any:
    if not _is_product(space):
        return flat.item() if _is_field(space) else space.element(flat.reshape(space.shape))
    parts, start = [], 0
    for factor in space.spaces:
        size = _size(factor)
        parts.append(_built(factor, flat[start : start + size]))
        start += size
    return space.element(parts)
