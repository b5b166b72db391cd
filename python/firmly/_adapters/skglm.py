"""The penalties of skglm, plain or compiled."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .curvature import steps_below
from .lineage import lineage
from .shapes import Oracle, Shape, fitted, given_shape, reshaped

_MINIMAX_CONCAVE = {"MCPenalty", "WeightedMCPenalty", "BlockMCPenalty"}
_NOT_CONVEX = _MINIMAX_CONCAVE | {"SCAD", "BlockSCAD", "L0_5", "L2_3", "L2_05", "LogSumPenalty"}


def describe(penalty: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    classes = set(lineage(penalty, "skglm"))
    prox = _whole_prox(penalty)
    if prox is None and "L2" not in classes and "BasePenalty" not in classes:
        raise ValueError(
            f"of skglm's objects only penalties can be verified, and {type(penalty).__name__} is none. "
            "A datafit is a function only with its data: pass value= and gradient= that close over X and y"
        )
    oracles = {"value": _value(penalty), "prox": prox, "gradient": getattr(penalty, "gradient", None)}
    keywords: dict[str, Any] = {name: oracle for name, oracle in oracles.items() if oracle is not None}

    own = _own_shape(penalty, given)
    if own is not None:
        shape = fitted(penalty, own, given)
        keywords = {name: reshaped(oracle, own, own, shape) for name, oracle in keywords.items()}
        keywords["dimension"] = shape
    if classes & _MINIMAX_CONCAVE:
        # Firm thresholding is the prox while f + ‖·‖²/2t is convex, that is for t·weight < γ.
        weight = float(np.max(getattr(penalty, "weights", 1.0)))
        keywords["steps"] = steps_below(penalty.gamma / weight if weight > 0 else math.inf)
    rising = "SLOPE" in classes and np.any(np.diff(penalty.alphas) > 0)
    return {"kind": "function", "convex": not (classes & _NOT_CONVEX or rising), **keywords}


def _own_shape(penalty: Any, given: Mapping[str, Any]) -> Shape | None:
    shape = given_shape(given)
    if hasattr(penalty, "prox_1feat"):
        if shape is None or len(shape) != 2:
            raise ValueError(
                f"{type(penalty).__name__} acts on the rows of a matrix: give dimension=(n_features, n_tasks)"
            )
        return shape
    if hasattr(penalty, "grp_indices"):
        return (int(np.max(penalty.grp_indices)) + 1,)
    for entrywise in ("weights", "alphas"):
        if np.ndim(getattr(penalty, entrywise, 0)) == 1:
            return (len(getattr(penalty, entrywise)),)
    return None if shape is None else (math.prod(shape),)


def _value(penalty: Any) -> Oracle:
    if not getattr(penalty, "positive", False):
        return lambda w: penalty.value(w)
    # The constraint of `positive=True` is part of the function, though most classes leave it out of `value`.
    return lambda w: math.inf if np.any(w < 0) else penalty.value(w)


def _whole_prox(penalty: Any) -> Oracle | None:
    def by_entry(w: Any, step: float) -> Any:
        return np.array([penalty.prox_1d(entry, step, j) for j, entry in enumerate(w)])

    def by_row(w: Any, step: float) -> Any:
        return np.array([penalty.prox_1feat(row, step, j) for j, row in enumerate(w)])

    def by_group(w: Any, step: float) -> Any:
        answer = w.copy()
        for g, members in enumerate(np.split(penalty.grp_indices, penalty.grp_ptr[1:-1])):
            group = w[members]
            answer[members] = penalty.prox_1group(group, step, g)
            w[members] = group  # Indexing made a copy, which would hide an overwritten argument.
        return answer

    styles: dict[str, Oracle] = {
        "prox_vec": lambda w, step: penalty.prox_vec(w, step),
        "prox_1d": by_entry,
        "prox_1group": by_group,
        "prox_1feat": by_row,
    }
    return next((prox for method, prox in styles.items() if hasattr(penalty, method)), None)
