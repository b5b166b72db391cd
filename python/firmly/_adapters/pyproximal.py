"""The operators of PyProximal, which declare little: what they are is read from class and parameters."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from .curvature import concavity, steps_below
from .lineage import definer, lineage
from .shapes import Shape, fitted, given_shape, reshaped


@dataclass(frozen=True)
class _Traits:
    convex: bool = True
    #: The oracles that `op(x)` and `op.grad(x)` are, if any.
    call: str | None = "value"
    grad: str | None = "gradient"
    #: The shape that the parameters fix. If they only broadcast, an argument may have more axes in front.
    shape: Shape | None = None
    broadcasts: bool = False
    #: The length must be a multiple of this.
    multiple: int = 1
    is_complex: bool = False
    #: What the operator's own tolerances allow; 0 for a closed form.
    accuracy: float = 0.0
    step_limit: float = math.inf


def describe(op: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    traits = _traits(op)
    oracles = {"prox": op.prox}
    if traits.call:
        oracles[traits.call] = op.__call__
    if traits.grad:
        oracles[traits.grad] = op.grad
    derived = _derived(op)
    # Moreau's identity needs convexity, and multiplies the error of an inexact prox by the step.
    if traits.convex and not (traits.accuracy and "conjugate_prox" in derived):
        oracles["conjugate_prox"] = op.proxdual

    own, shape = _shapes(op, traits, given)
    if own and shape and own != shape:
        oracles = {name: reshaped(oracle, own, own, shape) for name, oracle in oracles.items()}
    keywords = {
        "kind": "function",
        "convex": traits.convex,
        "dimension": shape,
        "derived": [name for name in derived if name in oracles],
        **oracles,
    }
    if traits.is_complex:
        keywords["dtype"] = np.complex128
    # In single precision the default is the wider, unless the tolerance is coarse.
    if traits.accuracy > (1e-5 if np.finfo(given.get("dtype") or float).bits == 32 else 1e-8):
        keywords["accuracy"] = traits.accuracy
    if traits.step_limit < math.inf:
        keywords["steps"] = steps_below(traits.step_limit)
    return keywords


def _derived(op: Any) -> list[str]:
    if definer(op, "prox") == "ProxOperator":
        if definer(op, "proxdual") == "ProxOperator":
            raise ValueError(f"{type(op).__name__} defines neither prox nor proxdual")
        return ["prox"]
    dual = definer(op, "proxdual")
    if dual == "_AdjointOperator":
        return [{"prox": "conjugate_prox", "conjugate_prox": "prox"}[name] for name in _derived(op.f)]
    if dual == "ProxOperator" or (dual == "L1" and isinstance(op.g, np.ndarray)):
        return ["conjugate_prox"]
    return []


def _shapes(op: Any, traits: _Traits, given: Mapping[str, Any]) -> tuple[Shape | None, Shape | None]:
    """The shape that the operator is called on, and the one that firmly draws."""
    shape, own = given_shape(given), traits.shape
    if own is not None:
        if traits.broadcasts and shape and shape[-len(own) :] == own:
            return shape, shape
        return own, fitted(op, own, given)
    if traits.multiple > 1:
        if shape is None or math.prod(shape) % traits.multiple:
            raise ValueError(
                f"this {type(op).__name__} needs a dimension that is a multiple of {traits.multiple}; "
                f"got {given.get('dimension')}"
            )
        return (math.prod(shape),), shape
    if "L2Convolve" in lineage(op, "pyproximal") and (shape is None or len(shape) > 1 or shape[0] > op.nfft):
        raise ValueError(
            f"this {type(op).__name__} needs its signal's length as dimension, at most nfft = {op.nfft}; "
            f"got {given.get('dimension')}"
        )
    return shape, shape


def _traits(op: Any) -> _Traits:
    classes = lineage(op, "pyproximal")
    for parameter in ("sigma", "radius", "kappa"):
        if len(classes) > 1 and callable(getattr(op, parameter, None)):
            raise ValueError(
                f"the {parameter} of this {type(op).__name__} changes with each call, so it is not one "
                "function; verify it with a number in that place"
            )
    traits = next((_RULES[name](op) for name in classes if name in _RULES), _Traits())
    # The inherited gradient is that of the Moreau envelope, even where `hasgrad` is set.
    if not op.hasgrad or definer(op, "grad") == "ProxOperator":
        traits = replace(traits, grad=None)
    if definer(op, "__call__") == "ProxOperator":
        traits = replace(traits, call=None)
    return traits


def _entrywise(*parameters: Any, convex: bool = True) -> _Traits:
    """Of a function whose parameters are numbers, or arrays that broadcast against the argument."""
    return _Traits(
        convex=convex,
        shape=np.broadcast_shapes(*map(np.shape, parameters)) or None,
        broadcasts=True,
        is_complex=any(map(np.iscomplexobj, parameters)),
    )


def _flat(*lengths: Any) -> Shape:
    return (math.prod(int(length) for length in lengths),)


def _on_columns(matrix: Any, accuracy: float) -> _Traits:
    return _Traits(shape=_flat(matrix.shape[1]), is_complex=matrix.dtype.kind == "c", accuracy=accuracy)


def _joined(parts: Sequence[_Traits]) -> _Traits:
    """Of a sum of functions of one argument."""
    grads = {part.grad for part in parts}
    return _Traits(
        convex=all(part.convex for part in parts),
        call="value" if all(part.call == "value" for part in parts) else None,
        grad=None if None in grads else "subgradient" if "subgradient" in grads else "gradient",
        shape=next((part.shape for part in parts if part.shape), None),
        broadcasts=all(part.broadcasts for part in parts if part.shape),
        multiple=math.lcm(*(part.multiple for part in parts)),
        is_complex=any(part.is_complex for part in parts),
        accuracy=max(part.accuracy for part in parts),
        step_limit=min(part.step_limit for part in parts),
    )


def _around(inner: Any, *others: _Traits, step_factor: float = 1.0, **changes: Any) -> _Traits:
    """Of a rule of the calculus that calls the prox of `inner` at `step_factor` times the step."""
    traits = _joined([_traits(inner), *others])
    if step_factor <= 0:
        raise ValueError(f"{type(inner).__name__} is scaled so that its step is multiplied by {step_factor}")
    return replace(traits, step_limit=traits.step_limit / step_factor, **changes)


# SciPy's lsqr and cg stop at relative residuals of 1e-6 and 1e-5, and `allclose` accepts 1e-5.
_SCIPY_ACCURACY = 1e-4
# Singular values taken as roots of the eigenvalues of XᵀX keep half their digits.
_GRAM_ACCURACY = 1e-7


def _l2(op: Any) -> _Traits:
    if op.Op is None or op.b is None:
        traits = replace(_entrywise(op.b, op.q), broadcasts=op.q is None)
    elif op.Op.explicit:
        traits = _on_columns(op.Op, 0.0)
    elif op.solver == "legacy":
        traits = _on_columns(op.Op, _SCIPY_ACCURACY)
    else:  # The solvers of PyLops bound the square of the residual.
        traits = _on_columns(op.Op, math.sqrt(op.kwargs_solver.get("tol", 1e-4)))
    whole_gradient = op.q is None or op.qgrad
    bend = max(0.0, -float(np.min(op.sigma)))
    if bend and op.Op is not None:
        bend = concavity(lambda x: op.sigma * op.Op.rmatvec(op.Op.matvec(x)), op.Op.shape[1])
    limit = 1 / bend if bend else math.inf
    return replace(traits, convex=not bend, step_limit=limit, grad="gradient" if whole_gradient else None)


def _quadratic(op: Any) -> _Traits:
    if op.Op is None:
        return _Traits(shape=np.shape(op.b) or None)
    bend = concavity(op.Op.matvec, op.Op.shape[1])
    traits = _on_columns(op.Op, 0.0 if op.Op.explicit else _SCIPY_ACCURACY)
    return replace(traits, convex=not bend, step_limit=1 / bend if bend else math.inf)


def _sum(op: Any) -> _Traits:
    traits = _joined([_traits(part) for part in op.ops])
    return replace(traits, accuracy=max(traits.accuracy, _of_dykstra(op.tol)))


def _of_dykstra(tolerance: float) -> float:
    """Dykstra's method stops on a small move. At a rate of 0.99 the distance left is 100 such moves."""
    return 100 * tolerance


def _adjoint(op: Any) -> _Traits:
    """`f.H` has the prox of the conjugate, and still the value of f."""
    inner = _traits(op.f)
    if not inner.convex:
        raise ValueError(f"{type(op.f).__name__} is not convex, so its .H is not the prox of its conjugate")
    call = {"value": "conjugate_value", "conjugate_value": "value", None: None}[inner.call]
    return replace(inner, call=call)


_RULES: dict[str, Callable[[Any], _Traits]] = {
    "AffineSet": lambda op: _on_columns(op.Op, _SCIPY_ACCURACY),
    "Box": lambda op: _entrywise(op.lower, op.upper),
    "Euclidean": lambda op: _Traits(grad="subgradient"),
    "EuclideanBall": lambda op: _entrywise(op.center),
    "GenericIntersectionProx": lambda op: _Traits(accuracy=_of_dykstra(op.generic_intersection.tol)),
    "HalfSpace": lambda op: _Traits(shape=np.shape(op.w)),
    "Hankel": lambda op: _Traits(shape=_flat(*op.dim), accuracy=1e-5),  # of `allclose`
    "Intersection": lambda op: _Traits(
        shape=_flat(op.k, op.n), call="value" if op.call else None, accuracy=_of_dykstra(op.ic.tol)
    ),
    "L0": lambda op: _entrywise(op.sigma, convex=False),
    "L10Ball": lambda op: _Traits(convex=False, multiple=op.ndim),
    "L1": lambda op: _entrywise(op.sigma, op.g),
    # Bisection leaves each entry off by xtol, and the membership tests allow 1e-4, 1e-5 and 1e-8.
    "L1Ball": lambda op: _Traits(shape=_flat(op.n), accuracy=max(1e-4, op.n * op.xtol)),
    "NuclearBall": lambda op: _Traits(shape=_flat(*op.dims), accuracy=max(1e-5, min(op.dims) * op.xtol)),
    "_Simplex": lambda op: _Traits(
        shape=_flat(*(op.dims or [op.n])), call="value" if op.call else None, accuracy=op.n * op.xtol
    ),
    "L2": _l2,
    "L2Convolve": lambda op: _Traits(shape=None if op.dims is None else _flat(*op.dims)),
    "L21": lambda op: _Traits(multiple=op.ndim),
    "Nonlinear": lambda op: _Traits(shape=np.shape(op.x0) or None),
    "Nuclear": lambda op: _Traits(
        shape=_flat(*op.dim),
        convex=not np.any(np.diff(np.atleast_1d(op.sigma)) > 0),
        accuracy=_GRAM_ACCURACY * max(1.0, float(np.max(op.sigma))),
    ),
    "Quadratic": _quadratic,
    "QuadraticEnvelopeRankL2": lambda op: _Traits(shape=_flat(*op.dim), accuracy=_GRAM_ACCURACY),
    "RelaxedMumfordShah": lambda op: _entrywise(op.sigma, op.kappa, convex=False),
    # The closed form is the prox while f + ‖·‖²/2t is convex.
    "SCAD": lambda op: _Traits(convex=False, step_limit=op.a - 1),
    # It stops on a relative change of the objective, which is quadratic in the distance left.
    "TV": lambda op: _Traits(shape=_flat(*op.dims), accuracy=math.sqrt(op.rtol)),
    **dict.fromkeys(
        ("ETP", "Geman", "L0Ball", "Log", "Log1", "QuadraticEnvelopeCard", "QuadraticEnvelopeCardIndicator"),
        lambda op: _Traits(convex=False),
    ),
    "Orthogonal": lambda op: _around(
        op.f,
        _on_columns(op.Q, 0.0),
        step_factor=op.alpha if op.partial else 1.0,
        shape=_flat(op.Q.shape[1]),
    ),
    "SingularValuePenalty": lambda op: _around(
        op.penalty, _Traits(accuracy=_GRAM_ACCURACY), shape=_flat(*op.dim), broadcasts=False
    ),
    "Sum": _sum,
    "VStack": lambda op: replace(
        _joined([_traits(part) for part in op.ops]), shape=_flat(op.nx), broadcasts=False
    ),
    "_AdjointOperator": _adjoint,
    # A chain does not say of which function it is the prox, and its call, g(f(x)), is no value of one.
    "_ChainOperator": lambda op: _around(op.f, _traits(op.g), call=None, grad=None),
    "_PostcompositionOperator": lambda op: _around(op.f, step_factor=op.sigma),
    "_PrecompositionOperator": lambda op: _around(op.f, _entrywise(op.b), step_factor=op.a**2),
    "_SumOperator": lambda op: _around(op.f, _Traits(shape=np.shape(op.v))),
}
