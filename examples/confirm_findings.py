"""Confirms the findings of docs/audit.md without firmly, and prints each result beside the right one.

A right prox is found by direct minimisation of the documented function, or else is a closed form. A right
adjoint is found from the definition. The exit status is 1 if a finding no longer stands.
"""

from __future__ import annotations

import itertools
import sys
import warnings
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from typing import Any, Callable

import numpy as np

odl, pylops, pyproximal, penalties, optimize = map(
    import_module, ("odl", "pylops", "pyproximal", "skglm.penalties", "scipy.optimize")
)
norm = np.linalg.norm

#: What is asked, the call that asks it, and the right answer.
Finding = tuple[str, Callable[[], Any], Any]

v, w = np.array([1.0, -2.0, 0.5]), np.array([0.5, 1.0, 2.0])
Q = np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]])
S = np.array([[2.0, 1, 0], [1, 2, 0], [0, 0, 1]])


def floats(x: Any) -> Any:
    return np.array(x, float)


def minimiser(f: Callable[[Any], Any], x: Any, step: float) -> Any:
    """Of f + ‖· − x‖²/2t, by Nelder–Mead from each point that has some entries of x, and else zeros."""
    x = floats(x)

    def objective(z: Any) -> float:
        return float(np.sum(f(z)) + np.sum((z - x) ** 2) / (2 * step))

    found = []
    for start in set(itertools.product(*((0.0, entry) for entry in x))):
        z = floats(start)
        for width in (0.3, 0.03, 0.003):
            simplex = np.vstack([z, z + width * np.eye(len(x))])
            options = {"initial_simplex": simplex, "xatol": 1e-9, "fatol": 1e-13, "maxfev": 3000}
            z = optimize.minimize(objective, z, method="Nelder-Mead", options=options).x
        found.append(z)
    return min(found, key=objective)


def wrong_prox(name: str, prox: Callable[..., Any], f: Callable[[Any], Any], x: Any, step: float) -> Finding:
    return f"{name}: prox at {x}, step {step}", lambda: prox(floats(x), step), minimiser(f, x, step)


def afterwards(call: Callable[..., Any], x: Any) -> Any:
    argument = floats(x)
    call(argument, 1.0)
    return argument


def within(inside: Any) -> float:
    return 0.0 if inside else 1e9


def scad(z: Any, a: float) -> Any:
    s = np.abs(z)
    return np.where(s <= 1, s, np.where(s <= a, (2 * a * s - s**2 - 1) / (2 * (a - 1)), (a + 1) / 2))


def singular_values(z: Any) -> Any:
    return np.linalg.svd(z.reshape(2, 2), compute_uv=False)


def of_pyproximal() -> Iterator[Finding]:
    p = pyproximal
    convolve = p.L2Convolve(w, np.ones(4), nfft=8)
    proxes: list[tuple[str, Any, Callable[[Any], Any], Any, float]] = [
        ("Huber(1)", p.Huber(1.0), lambda z: np.where(abs(z) <= 1, z**2 / 2, abs(z) - 0.5), [1.5], 2),
        ("L1Ball(3, 1)", p.L1Ball(3, 1), lambda z: within(norm(z, 1) <= 1), [0.2, -0.1, 0.1], 1),
        (
            "NuclearBall((2, 2), 1)",
            p.NuclearBall((2, 2), 1.0),
            lambda z: within(singular_values(z).sum() <= 1),
            [0, 0.5, 0, 0],
            1,
        ),
        ("L0()", p.L0(), np.count_nonzero, [3], 3),
        ("Log1(1, 1)", p.Log1(1.0, 1.0), lambda z: np.log(abs(z) + 1), [0], 0.3),
        ("Geman(2, 0.5)", p.Geman(2.0, 0.5), lambda z: 2 * abs(z) / (abs(z) + 0.5), [500000], 0.2),
        ("RelaxedMumfordShah()", p.RelaxedMumfordShah(), lambda z: min(z @ z, 1), [1, 2], 1),
        (
            "QuadraticEnvelopeCard(0.5)",
            p.QuadraticEnvelopeCard(0.5),
            lambda z: 0.5 - np.maximum(0, 1 - abs(z)) ** 2 / 2,
            [1],
            2,
        ),
        (
            "Nuclear((2, 2), [2, 1])",
            p.Nuclear((2, 2), floats([2, 1])),
            lambda z: singular_values(z) @ [2, 1],
            [3, 0, 0, 3],
            1,
        ),
        (
            "L2Convolve(w, ones(4), nfft=8)",
            convolve,
            lambda z: (np.convolve(w, z) - [1, 1, 1, 1, 0, 0]) ** 2 / 2,
            [0, 0, 0, 0],
            1,
        ),
        ("Quadratic(Q)", p.Quadratic(pylops.MatrixMult(Q)), lambda z: z @ Q @ z / 2, [1, 0, 0], 1),
        ("SCAD(1)", p.SCAD(1.0), partial(scad, a=3.7), [10], 10),
        (
            "Sum([L1(), L2(b=v)])",
            p.Sum([p.L1(), p.L2(b=v)]),
            lambda z: abs(z) + (z - v) ** 2 / 2,
            [0, 0, 0],
            1000,
        ),
        (
            "L21_plus_L1(rho=1)",
            p.L21_plus_L1(rho=1.0),
            np.abs,
            [0, 0],
            1,
        ),
    ]
    for name, op, f, x, step in proxes:
        yield wrong_prox(name, op.prox, f, x, step)

    def prox(op: Any, x: Any) -> Callable[[], Any]:
        return lambda: op.prox(floats(x), 1.0)

    # A sparse point has the value 0, the least there is, so it is its own prox.
    envelope = p.QuadraticEnvelopeCardIndicator
    yield "QuadraticEnvelopeCardIndicator(2): prox", prox(envelope(2), [0, 1, 0, 0]), [0, 1, 0, 0]
    yield "QuadraticEnvelopeCardIndicator(1): value", lambda: envelope(1)(floats([1, 1, 0])), 2**2 / 2 - 1
    rank = p.QuadraticEnvelopeRankL2
    yield "QuadraticEnvelopeRankL2((3, 3), 2, S): value at 0", lambda: rank((3, 3), 2, S)(np.zeros(9)), 5.5
    yield "QuadraticEnvelopeRankL2((2, 2), 1, M): prox at 0", prox(rank((2, 2), 1, S[:2, :2]), [0] * 4), None
    yield "L0(2): value at 1", lambda: p.L0(2.0)(floats([1])), 2
    yield "Log1(2, 0.5): value at 0", lambda: p.Log1(2.0, 0.5)(floats([0])), 2 * np.log(0.5)
    yield "L0Ball(0): prox at 1", prox(p.L0Ball(0), [1]), [0]
    # The columns are (3, 0) and (2, 2). Dropping the second moves the point by √8, and the first by 3.
    yield "L10Ball(2, 1): prox", prox(p.L10Ball(2, 1), [3, 2, 0, 2]), [3, 0, 0, 0]
    yield "L1(2.5): proxdual at 5j", lambda: p.L1(2.5).proxdual(np.array([5j]), 1.0), [2.5j]
    yield "L1(w): value at (1, 0, 0)", lambda: p.L1(w)(floats([1, 0, 0])), 0.5
    yield "Nuclear((2, 3), [1, 2]): value at 0", lambda: p.Nuclear((2, 3), floats([1, 2]))(np.zeros(6)), 0
    yield "Simplex(4, 2.5, dims=(2, 2)): holds 0", lambda: p.Simplex(4, 2.5, (2, 2), 0)(np.zeros(4)), False
    yield "Euclidean(): grad at 0", lambda: p.Euclidean().grad(np.zeros(1)), [0]
    yield "Quadratic(c=1): grad", lambda: p.Quadratic(c=1.0).grad(np.zeros(3)), [0, 0, 0]

    box = p.Box(0, 1)
    yield "VStack([L1(), Box(0, 1)]): value", lambda: p.VStack([p.L1(), box], [1, 1])(floats([0, 5])), np.inf
    yield "Box(0, 1) + v: value at (10, 0, 0)", lambda: (box + v)(floats([10, 0, 0])), np.inf
    yield "2.5 * Box(0, 1): value at 0.9", lambda: (2.5 * box)(floats([0.9])), 0

    diagonal = pylops.Diagonal(w)
    for name, op, x in (
        ("L2(q=v)", p.L2(q=v), [0, 0, 0]),
        ("L2(Op, b, q, solver='cgls')", p.L2(Op=diagonal, b=v, q=w, solver="cgls"), [0, 0, 0]),
        ("Intersection(3, 2, 1)", p.Intersection(3, 2, 1.0), [0, 0, 0, 2, 0, 0]),
    ):
        yield f"{name}: the argument of prox, afterwards", partial(afterwards, op.prox, x), x

    def warmed(op: Any, x: Any) -> Any:
        op.prox(floats([9, 9, 9]), 1.0)
        return op.prox(x, 1.0)

    # At these points the linear system has a zero on its right, so the prox is 0.
    yield "L2(Diagonal(w), v): second prox", lambda: warmed(p.L2(Op=diagonal, b=v), -w * v), [0, 0, 0]
    yield "Quadratic(Diagonal(w), v): second prox", lambda: warmed(p.Quadratic(diagonal, v), v), [0, 0, 0]

    def holds_own(op: Any, x: Any) -> Any:
        return op(op.prox(floats(x), 1.0))

    for name, op, x in (
        ("EuclideanBall(0, 1)", p.EuclideanBall(0, 1), [1, 0.9, 0.2]),
        ("HalfSpace(v, 1)", p.HalfSpace(v, 1.0), [5, 0, 0]),
        ("Simplex(3, 1)", p.Simplex(3, 1.0), [0, 0, 0.2]),
        ("NuclearBall((2, 2), 1)", p.NuclearBall((2, 2), 1.0), [0, 1, 0.02, 0.07]),
        ("Intersection(3, 2, 1)", p.Intersection(3, 2, 1.0), [40, 0, 0, 0, 0, 0]),
    ):
        yield f"{name}: holds its projection of {x}", partial(holds_own, op, x), True

    both = p.GenericIntersectionProx([p.projection.BoxProj(-1, 1), p.projection.HalfSpaceProj(w, 1)])
    # The nearest point of the half-space lies in the box, so it is the nearest of both.
    yield "GenericIntersectionProx: prox at 1000 w", prox(both, 1000 * w), w / (w @ w)


def of_skglm() -> Iterator[Finding]:
    p = penalties

    def entrywise(penalty: Any) -> Callable[[Any, float], Any]:
        return lambda x, step: [penalty.prox_1d(x[0], float(step), 0)]

    def mcp(z: Any) -> Any:
        return np.where(abs(z) <= 3, abs(z) - z**2 / 6, 1.5)

    log_sum = entrywise(p.LogSumPenalty(1.0, 1.0))
    yield wrong_prox("LogSumPenalty(1, 1)", log_sum, lambda z: np.log1p(abs(z)), [3.4], 3.8)
    yield wrong_prox("LogSumPenalty(1, 1)", log_sum, lambda z: np.log1p(abs(z)), [1], 1.0001)
    yield wrong_prox("SCAD(1, 3)", entrywise(p.SCAD(1.0, 3.0)), partial(scad, a=3), [0], 2)
    yield wrong_prox("MCPenalty(1, 3)", entrywise(p.MCPenalty(1.0, 3.0)), mcp, [10], 10)

    one_group = np.array([0, 2], np.int32), np.array([0, 1], np.int32)
    sparse_group = p.WeightedL1GroupL2(1.0, floats([1]), floats([1, 3]), *one_group)
    yield wrong_prox(
        "WeightedL1GroupL2(1, [1], [1, 3])",
        lambda x, step: sparse_group.prox_1group(x, float(step), 0),
        lambda z: norm(z) + abs(z) @ [1, 3],
        [0, 5],
        1,
    )
    free_group = p.WeightedGroupL2(1.0, floats([0]), *one_group)
    yield "WeightedGroupL2(1, [0]): prox at 0", lambda: free_group.prox_1group(np.zeros(2), 1.0, 0), [0, 0]
    for block in (p.BlockMCPenalty(1.0, 3.0), p.BlockSCAD(1.0, 3.7), p.L2_05(1.0)):
        yield f"{type(block).__name__}: prox at 0", partial(block.prox_1feat, np.zeros(2), 1.0, 0), [0, 0]


def flat(element: Any) -> Any:
    if hasattr(element, "parts"):
        return np.concatenate([flat(part) for part in element.parts])
    return element.asarray().ravel()


def of_odl_functionals() -> Iterator[Finding]:
    f = odl.functionals
    space, fields = odl.rn(3), odl.rn(2) ** 2
    matrices = odl.ProductSpace(odl.ProductSpace(odl.rn(1), 2), 2)

    def prox(functional: Any, x: Any, step: float = 1.0) -> Callable[[], Any]:
        return lambda: flat(functional.proximal(step)(x))

    def aliased(functional: Any, x: Any) -> Any:
        element = functional.domain.element(x)
        functional.proximal(1.0)(element, out=element)
        return flat(element)

    yield "L1Norm: prox(x, out=x)", partial(aliased, f.L1Norm(space), [2, 0, 0]), [1, 0, 0]
    yield (
        "GroupL1Norm: prox(x, out=x)",
        partial(aliased, f.GroupL1Norm(fields), [[2, 0], [0, 0]]),
        [1, 0, 0, 0],
    )
    yield "IndicatorSimplex: prox", prox(f.IndicatorSimplex(space, 3), [0, 0, 0]), [1, 1, 1]
    yield "IndicatorSumConstraint: prox", prox(f.IndicatorSumConstraint(space, 3), [0, 0, 0]), [1, 1, 1]
    yield "IndicatorLpUnitBall(1): prox", prox(f.IndicatorLpUnitBall(space, 1), [2, 0, 0]), [1, 0, 0]
    yield "LpNorm(inf): prox", prox(f.LpNorm(space, np.inf), [2, 0, 0]), [1, 0, 0]
    yield "LpNorm(0): value", lambda: f.LpNorm(space, 0)([0, 0, 0]), 0
    weighted = odl.rn(3, weighting=np.array([0.5, 1, 2]))
    yield "Huber, weighted: value", lambda: f.Huber(weighted, 0.5)(weighted.zero()), 0
    yield "Huber on fields: prox", prox(f.Huber(fields, 0.5), fields.zero()), [0, 0, 0, 0]
    yield (
        "GroupL1Norm(1): gradient at 0",
        lambda: flat(f.GroupL1Norm(fields, 1).gradient(fields.zero())),
        [0] * 4,
    )

    entropy = prox(f.KullbackLeiblerCrossEntropy(odl.rn(1)), [100], 0.1)
    yield (
        "KullbackLeiblerCrossEntropy: prox",
        entropy,
        minimiser(lambda z: z * np.log(abs(z) + 1e-300) - z, [100], 0.1),
    )

    # With the weight 4 the distance counts four times, and the value is as ODL gives it.
    weighted = f.GroupL1Norm(odl.ProductSpace(odl.rn(1), 2, weighting=4.0))
    right = minimiser(lambda z: weighted(z.reshape(2, 1).tolist()), [0, 1], 1 / 4)
    yield "GroupL1Norm, weighting=4: prox", prox(weighted, [[0], [1]]), right

    def matrix(x: Any) -> Any:
        return floats(x).reshape(2, 2, 1).tolist()

    right = minimiser(lambda z: singular_values(z)[0], [3, 0, 0, 1], 1)
    yield "NuclearNorm(1, inf): prox", prox(f.NuclearNorm(matrices, 1, np.inf), matrix([3, 0, 0, 1])), right
    ball = f.IndicatorNuclearNormUnitBall(matrices, np.inf, 2)
    yield (
        "IndicatorNuclearNormUnitBall: value at its prox",
        lambda: ball(ball.proximal(1)(matrix([1, 0, 0, 0]))),
        0,
    )

    # f = 2‖x‖², and f*(u) = −min (f − ⟨u, ·⟩).
    form = f.QuadraticForm(odl.ScalingOperator(space, 2.0))
    right = -optimize.minimize_scalar(lambda s: 2 * s**2 - 4 * s).fun
    yield "QuadraticForm(2I): conjugate at (0, 0, 4)", lambda: form.convex_conj([0, 0, 4]), right

    square = f.L2NormSquared(space)
    for name, g in (("f * 2", square * 2.0), ("f + |x|^2", f.FunctionalQuadraticPerturb(square, 1.0))):
        slope = (g.gradient([1, 0, 0]) - g.gradient([0, 0, 0])).norm()
        yield f"L2NormSquared, {name}: grad_lipschitz", partial(getattr, g, "grad_lipschitz"), slope


def of_odl_operators() -> Iterator[Finding]:
    space, weighted, grid = odl.rn(3), odl.rn(3, weighting=w), odl.uniform_discr(0, 1, 4)
    nodes = odl.uniform_discr(0, 1, 4, nodes_on_bdry=True)
    signals = odl.uniform_discr(-1, 1, 4, dtype=complex)
    deform = odl.trafos.LinDeformFixedDisp((grid**1).element([[0.1, 0, -0.1, 0]]))

    def pairing(name: str, op: Any, x: Any, y: Any) -> Finding:
        x, y = op.domain.element(x), op.range.element(y)
        return f"{name}: <x, A*y>, against <Ax, y>", lambda: x.inner(op.adjoint(y)), op(x).inner(y)

    first, second, third, _ = np.eye(4)
    projection = odl.ComponentProjection(odl.ProductSpace(space, 2, weighting=4.0), 1)
    yield pairing("ComponentProjection", projection, [[0, 0, 0], [1, 0, 0]], [1, 0, 0])
    yield pairing("MatrixOperator", odl.MatrixOperator(Q, weighted, weighted), [0, 1, 0], [1, 0, 0])
    yield pairing("Gradient", odl.Gradient(nodes), second, [first])
    yield pairing("DiscreteFourierTransform", odl.trafos.DiscreteFourierTransform(signals), first, first)
    yield pairing("FourierTransform", odl.trafos.FourierTransform(signals), first, first)
    yield pairing(
        "Resampling", odl.Resampling(grid, odl.uniform_discr(0, 1, 8), "linear"), first, np.eye(8)[0]
    )
    yield pairing("LinDeformFixedDisp", deform, third, third)
    short = odl.PartialDerivative(odl.uniform_discr(0, 1, 3), 0, pad_mode="order2")
    yield pairing("PartialDerivative", short, [0, 0, 0], [0, 0, 0])

    def through_out(op: Any) -> Any:
        return flat(op(op.domain.one(), out=op.range.zero()))

    outer = odl.FunctionalLeftVectorMult(odl.InnerProductOperator(space.element(w)), space.element(v))
    yield "FunctionalLeftVectorMult: adjoint with out=", partial(through_out, outer.adjoint), w * v.sum()
    yield "LinDeformFixedDisp: with out=", partial(through_out, deform), flat(deform(grid.one()))


def unconfirmed(show: Callable[[str], Any] = lambda line: None) -> list[str]:
    """The findings at which the library is right. A right answer of None stands for any but an exception."""
    fallen = []
    with warnings.catch_warnings(), np.errstate(all="ignore"), np.printoptions(precision=4, suppress=True):
        warnings.simplefilter("ignore")
        for name, call, right in itertools.chain(
            of_pyproximal(), of_skglm(), of_odl_functionals(), of_odl_operators()
        ):
            try:
                result = np.real_if_close(call())
            except Exception as error:
                shown, agrees = type(error).__name__, False
            else:
                shown = str(result)
                agrees = right is None or (
                    result.shape == np.shape(right) and np.allclose(result, right, rtol=1e-4, atol=1e-4)
                )
            show(f"{name}\n    gives {shown}, right is {np.real_if_close(right)}")
            if agrees:
                fallen.append(name)
    return fallen


if __name__ == "__main__":
    missed = unconfirmed(print)
    sys.exit("not confirmed: " + "; ".join(missed) if missed else 0)
