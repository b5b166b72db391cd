"""The functionals and operators of ODL.

If the inner product of a space is c times the ordinary one, the prox and gradient of f in it are the
ordinary ones of f/c, whose conjugate is f*/c. So values are divided by c, and points stay as they are.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any, Callable

import numpy as np

from .curvature import concavity
from .lineage import lineage
from .odl_space import Coordinates, entries
from .shapes import Oracle, Shape, fitted

#: The ODL operator that answers an oracle, given the step if the oracle takes one.
_Source = Callable[..., Any]

_KINKED = {"LpNorm", "GroupL1Norm", "NuclearNorm"}
_NEVER_CONVEX = {"RosenbrockFunctional", "FunctionalProduct", "FunctionalQuotient"}


def describe(op: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    domain = Coordinates(op.domain)
    shape = fitted(op, domain.shape, given)
    if np.dtype(given.get("dtype") or domain.dtype) != domain.dtype:
        raise ValueError(f"dtype={given['dtype']!r} does not fit {op.domain!r}; leave it out")
    kind = given.get("kind")
    if "Functional" in lineage(op, "odl") or (op.is_functional and not op.is_linear):
        keywords = _function(op, domain, shape)
    elif op.is_linear and kind in (None, "linear"):
        keywords = _linear_map(op, domain, shape, given)
    elif op.domain == op.range:
        keywords = {
            "kind": "map",
            "apply": _vector(lambda: op, domain, domain, shape),
            "in_place": {"apply": _through_out(lambda: op, domain)} if not op.is_functional else {},
        }
    else:
        raise ValueError(
            f"no law applies to this {type(op).__name__}, which is not linear and maps one space to another; "
            "verify its derivative(point)"
        )
    return {"dimension": shape, "dtype": domain.dtype, **keywords}


def _function(f: Any, space: Coordinates, shape: Shape) -> dict[str, Any]:
    convex = _is_convex(f)
    keywords: dict[str, Any] = {"kind": "function", "convex": convex, "derived": [], "in_place": {}}
    sides: dict[str, Callable[[], Any]] = {"": lambda: f}
    if convex and hasattr(type(f), "convex_conj"):
        sides["conjugate_"] = cache(lambda: f.convex_conj)
    for prefix, side in sides.items():
        factory = _prox_factory(side)
        prox = _at_step(factory)
        # ODL refuses the prox of a negative multiple with a ValueError or a TypeError.
        has_prox = hasattr(type(f), "proximal") and _answers(prox, space, 1.0, refusable=not convex)
        if has_prox:
            keywords[f"{prefix}prox"] = _vector(prox, space, space, shape)
            keywords["in_place"][f"{prefix}prox"] = _aliased(prox, space)
            if _is_by_moreau(factory):
                keywords["derived"].append(f"{prefix}prox")
        if _answers(side, space):
            keywords[f"{prefix}value"] = _value(side, prox if has_prox else None, space)

    gradient = cache(lambda: f.gradient)
    if hasattr(type(f), "gradient") and _answers(gradient, space):
        # At a kink ODL's gradient is one subgradient, which says nothing unless f is convex.
        name = "gradient" if not _has_kink(f) else "subgradient" if convex else None
        gradient_is_number = not hasattr(f.domain, "shape")
        if name:
            keywords[name] = _vector(gradient, space, space, shape)
            if not gradient_is_number:
                keywords["in_place"][name] = _through_out(gradient, space)
    if math.isfinite(getattr(f, "grad_lipschitz", math.nan)):
        keywords["smooth"] = f.grad_lipschitz
    return keywords


def _linear_map(op: Any, domain: Coordinates, shape: Shape, given: Mapping[str, Any]) -> dict[str, Any]:
    target = Coordinates(op.range)
    output_shape = fitted(op, target.shape, given, "output_dimension")
    keywords: dict[str, Any] = {
        "kind": "linear",
        "output_dimension": output_shape,
        "output_dtype": target.dtype,
        "apply": _vector(lambda: op, domain, target, output_shape),
    }
    sources: dict[str, _Source] = {"apply": lambda: op}
    # With units c and d, d⟨Ax, v⟩ = c⟨x, A*v⟩.
    ratio = domain.unit / target.unit
    adjoint = cache(lambda: op.adjoint)
    if _answers(adjoint, target):
        unscaled = _vector(adjoint, target, domain, shape)
        keywords["adjoint"] = unscaled if ratio == 1 else lambda v: ratio * unscaled(v)
        sources["adjoint"] = adjoint
    if op.domain == op.range and not op.is_functional and shape == output_shape:
        keywords["in_place"] = {name: _through_out(source, domain) for name, source in sources.items()}
    with suppress(NotImplementedError):
        keywords["norm"] = float(op.norm()) * math.sqrt(ratio)
    return keywords


def _prox_factory(side: Callable[[], Any]) -> Callable[[], Any]:
    return cache(lambda: side().proximal)


def _at_step(factory: Callable[[], Any]) -> _Source:
    return lambda step: factory()(step)


def _is_by_moreau(factory: Callable[[], Any]) -> bool:
    try:
        return bool(factory().__qualname__.startswith("proximal_convex_conj."))
    except Exception:
        return False


def _answers(source: _Source, space: Coordinates, *step: float, refusable: bool = False) -> bool:
    """Whether the oracle is implemented. One that fails in another way is, and the laws will report it."""
    operator = None
    try:
        operator = source(*step)
        with np.errstate(all="ignore"):
            operator(space.element(np.full(space.size, 0.5, space.dtype)))
    except NotImplementedError:
        return False
    except Exception:
        return not (refusable and operator is None)
    return True


def _call(operator: Any, space: Coordinates, x: Any) -> Any:
    element = space.element(x)
    if space.scale is None and not hasattr(element, "parts"):
        return operator(element)
    # The element is a copy, which would hide an overwritten argument.
    before = entries(element).copy()
    answer = operator(element)
    if not np.array_equal(entries(element), before):
        x[...] = space.array(element).reshape(x.shape)
    return answer


def _vector(source: _Source, domain: Coordinates, target: Coordinates, shape: Shape) -> Oracle:
    return lambda x, *step: target.array(_call(source(*step), domain, x)).reshape(shape)


def _value(side: Callable[[], Any], prox: _Source | None, space: Coordinates) -> Oracle:
    rounding = 4 * np.finfo(space.dtype).eps

    def value(x: Any) -> Any:
        answer = _call(side(), space, x)
        if answer == math.inf and space.scale is not None and prox is not None:
            # Scaling there and back may have rounded a point of the boundary out of the domain.
            with suppress(Exception):  # A prox that fails is reported as itself.
                inside = prox(1.0)(space.element(x))
                if np.allclose(space.array(inside), x.reshape(-1), rtol=rounding, atol=0):
                    answer = side()(inside)
        # On a complex space even a real value has a complex type.
        if abs(answer.imag) <= rounding * abs(answer.real):
            answer = answer.real
        return answer / space.unit

    return value


def _aliased(source: _Source, space: Coordinates) -> Oracle:
    """`prox(x, out=x)`, as ODL's solvers call it."""

    def call(x: Any, step: float) -> Any:
        element = space.element(x)
        source(step)(element, out=element)
        x[...] = space.array(element).reshape(x.shape)
        return x

    return call


def _through_out(source: _Source, space: Coordinates) -> Oracle:
    """`op(x, out=y)` for a y that holds other numbers. ODL does not promise that x itself will do."""

    def call(x: Any) -> Any:
        out = space.element(np.full(space.size, 7, space.dtype))
        source()(space.element(x), out=out)
        x[...] = space.array(out).reshape(x.shape)
        return x

    return call


def _parts(f: Any) -> list[Any]:
    """The functionals that a rule of the calculus built f from."""
    found = [getattr(f, name, None) for name in ("functional", "left", "right", "dividend", "divisor")]
    found += getattr(f, "functionals", ())
    return [part for part in found if "Functional" in lineage(part, "odl")]


def _has_kink(f: Any) -> bool:
    classes = set(lineage(f, "odl"))
    if "MoreauEnvelope" in classes:
        return False
    return bool(classes & _KINKED) or ("Huber" in classes and f.gamma == 0) or any(map(_has_kink, _parts(f)))


def _is_convex(f: Any) -> bool:
    """False where the class or its parameters do not promise convexity."""
    classes = set(lineage(f, "odl"))
    if "FunctionalDefaultConvexConjugate" in classes:
        return _is_convex(f.convex_conj)  # Its prox is by Moreau's identity, which needs that.
    if classes & {"LpNorm", "IndicatorLpUnitBall"}:
        return bool(f.exponent >= 1)
    if "NuclearNorm" in classes:
        return _is_convex(f.outernorm)
    if "QuadraticForm" in classes and f.operator is not None:
        space = Coordinates(f.domain)
        return bool(f.operator.is_linear) and not concavity(
            lambda x: space.array(f.operator(space.element(x.astype(space.dtype)))), space.size
        )
    if (
        classes & _NEVER_CONVEX
        or ("FunctionalLeftScalarMult" in classes and f.scalar.real < 0)
        or ("FunctionalQuadraticPerturb" in classes and f.quadratic_coeff < 0)
        or ("FunctionalComp" in classes and not _is_affine(f.right))
    ):
        return False
    return all(map(_is_convex, _parts(f)))


def _is_affine(op: Any) -> bool:
    classes = lineage(op, "odl")
    if "OperatorVectorSum" in classes:
        return _is_affine(op.operator)
    if "OperatorSum" in classes or "OperatorComp" in classes:
        return _is_affine(op.left) and _is_affine(op.right)
    return bool(op.is_linear) or "ConstantOperator" in classes
