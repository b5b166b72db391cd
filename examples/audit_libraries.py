"""Runs firmly over the operators of PyProximal, ODL and skglm, and writes one report.

    python3 examples/audit_libraries.py [PATTERN...] [--html FILE] [--json FILE]

Each subject is named by the expression that builds it. The exit status is 1 if there are findings, and 2 if
a library has a class that this audit lacks. docs/audit.md lists what was confirmed.
"""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from importlib import import_module
from typing import Any

import firmly
import numpy as np

#: The data in the expressions: vectors (w is positive), a tall matrix, a definite one and a rotation.
DATA = {
    "np": np,
    "v": np.array([1.0, -2.0, 0.5]),
    "w": np.array([0.5, 1.0, 2.0]),
    "A": np.array([[1.0, 2, 0], [0, 1, -1], [2, 0, 1], [1, 1, 1]]),
    "S": np.array([[2.0, 1, 0], [1, 2, 0], [0, 0, 1]]),
    "Q": np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]]),
}


@dataclass
class Library:
    name: str
    #: Python that defines the names in the expressions.
    setup: str
    #: The class whose descendants must all be audited.
    base: str
    #: One expression a line, and after a semicolon any keywords for `verify`.
    subjects: str
    #: The classes that are left out, each with its reason.
    left_out: dict[str, str]
    cases: int


PYPROXIMAL = Library(
    name="pyproximal",
    setup="""
from pylops import Diagonal, MatrixMult, Restriction
from pyproximal import *
from pyproximal.projection import BoxProj, EuclideanBallProj, HalfSpaceProj

class Ridge(Nonlinear):
    def fun(self, x): return x @ x / 2
    def grad(self, x): return x
    def optimize(self): return self.y / (1 + self.tau)
""",
    base="ProxOperator",
    subjects="""
        AffineSet(MatrixMult(A[:2]), v[:2], 20)
        Box(-1, 2)
        Box(-w, w)
        Box(lower=0)
        ETP(1.0)
        ETP(0.5, 3.0)
        Euclidean()
        Euclidean(2.5)
        EuclideanBall(0, 1); dimension=3
        EuclideanBall(v, 2.5)
        Geman(1.0)
        Geman(2.0, 0.5)
        GenericIntersectionProx([BoxProj(-1, 1), HalfSpaceProj(w, 1)]); dimension=3, max_abs=10
        GenericIntersectionProx([BoxProj(-1, 1), HalfSpaceProj(w, 1)]); dimension=3
        HalfSpace(v, 1.0)
        Hankel((2, 3))
        Huber(1.0)
        Huber(0.3)
        HuberCircular(1.0)
        HuberCircular(0.3)
        Intersection(3, 2, 1.0)
        L0()
        L0(2.0)
        L0Ball(2)
        L0Ball(0)
        L01Ball(2, 1); dimension=6
        L10Ball(2, 2); dimension=6
        L1()
        L1(2.5); dimension=3, dtype=complex
        L1(2.5, g=v)
        L1(w)
        L1(w); dimension=(2, 3)
        L1Ball(3, 1)
        L1Ball(3, 2.5, xtol=1e-10)
        L2()
        L2(b=v, sigma=2.5)
        L2(q=v)
        L2(b=w, q=v, alpha=0.5, qgrad=False)
        L2(Op=MatrixMult(A), b=A @ v, q=w, sigma=2.0)
        L2(Op=MatrixMult(A), b=A @ v, densesolver="factorize")
        L2(Op=Diagonal(w), b=v)
        L2(Op=Diagonal(w), b=v, solver="cg", kwargs_solver={"tol": 1e-16})
        L2(Op=Diagonal(w), b=v, q=w, solver="cgls", kwargs_solver={"tol": 1e-16})
        L2Convolve(w, np.ones(4), nfft=4, sigma=2.0); dimension=4
        L2Convolve(w, np.ones(4), nfft=8); dimension=4
        L21(2); dimension=6
        L21(3, 2.5); dimension=6
        L21_plus_L1(); dimension=(2, 3)
        L21_plus_L1(2.0, 0.3); dimension=(2, 3)
        L21_plus_L1(rho=1.0); dimension=(2, 3)
        Log(1.0)
        Log(0.5, 4.0)
        Log1(1.0, 1.0)
        Log1(2.0, 0.5)
        Nuclear((2, 3))
        Nuclear((3, 2), 2.5)
        Nuclear((2, 2), np.array([2.0, 1.0]))
        Nuclear((2, 2), np.array([1.0, 2.0]))
        Nuclear((2, 3), np.array([1.0, 2.0]))
        NuclearBall((2, 2), 1.0)
        Orthogonal(L1(), MatrixMult(Q), b=v)
        Orthogonal(L1(), MatrixMult(2 * Q[:2]), partial=True, b=v[:2], alpha=4.0)
        Quadratic(c=1.0); dimension=3
        Quadratic(b=v)
        Quadratic(MatrixMult(S), v, 1.0)
        Quadratic(MatrixMult(Q))
        Quadratic(Diagonal(w), v)
        Quadratic(MatrixMult(np.diag(v)))
        QuadraticEnvelopeCard(0.5)
        QuadraticEnvelopeCard(2.0); steps=(0.001, 1)
        QuadraticEnvelopeCardIndicator(1); dimension=3
        QuadraticEnvelopeCardIndicator(2); dimension=4, steps=(0.001, 0.9)
        QuadraticEnvelopeCardIndicator(2); dimension=4
        QuadraticEnvelopeRankL2((2, 2), 1, S[:2, :2]); cases=40
        QuadraticEnvelopeRankL2((3, 3), 2, S); cases=40
        RelaxedMumfordShah(); dimension=3
        RelaxedMumfordShah(2.0, 0.5); dimension=1
        Ridge(np.zeros(3))
        SCAD(1.0)
        SCAD(0.5, 3.0)
        SCAD(1.0); steps=(0.001, 1000)
        Simplex(3, 1.0)
        Simplex(4, 2.5, dims=(2, 2), axis=0)
        Simplex(3, 1.0, engine="numba")
        SingularValuePenalty((2, 2), L1(2.0))
        SingularValuePenalty((3, 2), Log(1.0))
        Sum([L1(), L2(b=v)]); laws="prox-*", cases=20, max_abs=10, steps=(0.1, 10)
        Sum([L1(), L2(b=v)]); laws="prox-*", cases=20
        Sum([L1(), L2(b=v), Euclidean(0.5)]); laws="prox-*", cases=20, max_abs=10, steps=(0.1, 10)
        TV((4,)); laws="prox-*", cases=40
        TV((4,), 2.0, niter=300, rtol=1e-12); laws="prox-*", cases=20, max_abs=10, steps=(0.1, 10)
        TV((2, 3)); laws="prox-*", cases=40
        VStack([L1(), L2()], nn=[2, 3])
        VStack([L2(), L2(sigma=2.0)], restr=[Restriction(3, [0, 2]), Restriction(3, [1])])
        VStack([L1(), Box(0, 1)], nn=[1, 1])
        L1().H
        L1() + v
        Box(0, 1) + v
        L2().postcomposition(2.5)
        Box(0, 1).postcomposition(2.5)
        L2().precomposition(-2.0, v)
        SCAD(1.0).precomposition(2.0, 0.5)
        L1().chain(L2())
    """,
    left_out={"_Simplex_cuda": "needs a GPU", "_Denoise": "wraps any denoiser, and claims no law"},
    cases=200,
)

SKGLM = Library(
    name="skglm",
    setup="""
import skglm.penalties
from skglm.utils.jit_compilation import compiled_clone

globals().update(vars(skglm.penalties))  # A star cannot import them: __all__ holds classes, not names.
groups = np.array([0, 2, 3], np.int32), np.array([2, 0, 1], np.int32)
""",
    base="BasePenalty",
    subjects="""
        BlockMCPenalty(1.0, 3.0); dimension=(2, 2)
        BlockSCAD(1.0, 3.7); dimension=(2, 2)
        IndicatorBox(2.5)
        L0_5(1.0)
        L0_5(0.3)
        L1(1.0)
        L1(2.5, positive=True)
        compiled_clone(L1(2.5))
        L1_plus_L2(2.0, 0.3)
        L1_plus_L2(1.0, 0.5, positive=True)
        L2(2.5)
        L2_05(1.0); dimension=(2, 2)
        L2_1(2.5); dimension=(2, 2)
        L2_3(1.0)
        L2_3(0.3)
        LogSumPenalty(1.0, 1.0)
        LogSumPenalty(2.0, 0.1)
        MCPenalty(1.0, 3.0)
        MCPenalty(0.5, 1.5, positive=True)
        MCPenalty(1.0, 3.0); steps=(0.001, 1000)
        PositiveConstraint()
        SCAD(1.0, 3.0)
        SCAD(0.5, 3.7)
        SLOPE(w[::-1].copy())
        SLOPE(np.ones(3), 2.5)
        WeightedGroupL2(2.0, w[:2], *groups)
        WeightedGroupL2(1.0, w[:2], *groups, positive=True)
        WeightedGroupL2(1.0, np.array([0.0, 1.0]), *groups)
        WeightedL1(2.0, w)
        WeightedL1(1.0, w - 0.5, positive=True)
        WeightedL1GroupL2(1.0, w[:2], np.ones(3), *groups)
        WeightedL1GroupL2(1.0, w[:2], w, *groups)
        WeightedMCPenalty(1.0, 3.0, w)
        WeightedMCPenalty(0.5, 2.0, w, positive=True)
    """,
    left_out={},
    cases=300,
)

ODL = Library(
    name="odl",
    setup="""
from odl.core.discr import *
from odl.core.operator import *
from odl.core.space import *
from odl.functionals import *
from odl.trafos import *

R = rn(3)
weighted = rn(3, weighting=w)
grid = uniform_discr(0, 1, 4)
nodes = uniform_discr(0, 1, 4, nodes_on_bdry=True)
plane = uniform_discr([0, 0], [1, 2], (3, 3))
fields = rn(2) ** 2
matrices = ProductSpace(ProductSpace(rn(1), 2), 2)
C = cn(2)
v, w = R.element(v), R.element(w)
""",
    base="Operator",
    subjects="""
        ConstantFunctional(R, 2.0)
        GroupL1Norm(fields)
        GroupL1Norm(fields, 1)
        GroupL1Norm(ProductSpace(rn(2), 2, weighting=4.0))
        Huber(R, 0.5)
        Huber(grid, 2.0)
        Huber(weighted, 0.5)
        Huber(fields, 0.5)
        IdentityFunctional(R.field)
        IndicatorBox(R, -1, 2)
        IndicatorBox(weighted, -0.3, 0.7)
        IndicatorGroupL1UnitBall(fields)
        IndicatorLpUnitBall(R, 1)
        IndicatorLpUnitBall(R, 2)
        IndicatorLpUnitBall(R, np.inf)
        IndicatorNonnegativity(nodes)
        IndicatorNuclearNormUnitBall(matrices, np.inf, np.inf)
        IndicatorSimplex(R, 2.0)
        IndicatorSimplex(weighted)
        IndicatorSumConstraint(R, 2.0)
        IndicatorZero(R, 1.0)
        KullbackLeibler(R)
        KullbackLeibler(R, w)
        KullbackLeibler(R, w).convex_conj
        KullbackLeiblerCrossEntropy(R)
        KullbackLeiblerCrossEntropy(R, w).convex_conj; max_abs=10, steps=(0.1, 10)
        L1Norm(R)
        L1Norm(weighted)
        L1Norm(rn(3, dtype="float32"))
        L2Norm(R)
        L2Norm(nodes)
        L2NormSquared(grid)
        L2NormSquared(C)
        LpNorm(R, 0)
        LpNorm(R, 0.5)
        LpNorm(R, 3)
        LpNorm(R, np.inf)
        MoreauEnvelope(L1Norm(R), 0.5)
        NuclearNorm(matrices, 1, 1)
        NuclearNorm(matrices, 1, 2)
        NuclearNorm(matrices, 1, np.inf)
        QuadraticForm(vector=v, constant=1.0)
        QuadraticForm(ScalingOperator(R, 2.0))
        QuadraticForm(MatrixOperator(S), v, 1.0)
        RosenbrockFunctional(R, 2.0)
        ScalingFunctional(R.field, 2.5)
        SeparableSum(L1Norm(rn(2)), L2NormSquared(rn(1)))
        ZeroFunctional(R)
        2.5 * L2NormSquared(R)
        -1 * L2NormSquared(R)
        L2NormSquared(R) * 2.0
        L2NormSquared(R) * w
        L2NormSquared(rn(4)) * MatrixOperator(A)
        L2NormSquared(R) + Huber(R, 1.0)
        L2NormSquared(R) + 1.0
        L2NormSquared(R).translated(v)
        BregmanDistance(L2NormSquared(R), v, 2 * v)
        FunctionalProduct(L2NormSquared(R), Huber(R, 1.0))
        FunctionalQuadraticPerturb(L2NormSquared(R), 1.0)
        FunctionalQuadraticPerturb(L1Norm(R), 0.5, v, 1.0).convex_conj
        FunctionalQuotient(Huber(R, 1.0), L2NormSquared(R) + 1.0)
        InfimalConvolution(L2NormSquared(R), Huber(R, 1.0))
        BroadcastOperator(MatrixOperator(A), IdentityOperator(R))
        ComplexEmbedding(R, 1 + 2j)
        ComplexEmbedding(C, 1 + 2j)
        ComplexModulus(C).derivative([1 + 2j, -1j])
        ComplexModulusSquared(C).derivative([1 + 2j, -1j])
        ComponentProjection(R**2, 1)
        ComponentProjection(ProductSpace(R, 2, weighting=4.0), 1)
        ComponentProjectionAdjoint(R**2, 0)
        ConstantOperator(v)
        DiagonalOperator(MatrixOperator(Q), ScalingOperator(R, 2.0))
        DiscreteFourierTransform(uniform_discr(0, 1, 4, dtype=complex))
        DiscreteFourierTransform(uniform_discr(0, 1, 4, dtype=complex)).inverse
        DistOperator(v)
        Divergence(range=plane, method="backward", pad_mode="symmetric")
        FlatteningOperator(plane)
        FourierTransform(uniform_discr(-1, 1, 4, dtype=complex))
        FourierTransform(uniform_discr(-1, 1, 4, dtype=complex)).inverse
        Gradient(plane)
        Gradient(plane, method="central", pad_mode="order1")
        Gradient(nodes)
        IdentityOperator(weighted)
        ImagPart(C)
        InnerProductOperator(weighted.one())
        Laplacian(plane)
        Laplacian(plane, pad_mode="symmetric")
        Laplacian(plane, pad_mode="periodic")
        LinCombOperator(R, 2.0, -1.0)
        LinDeformFixedDisp((grid**1).element([[0.1, 0, -0.1, 0]]))
        MatrixOperator(A)
        MatrixOperator(Q * (1 + 2j))
        MatrixOperator(Q, weighted, weighted)
        MultiplyOperator(v)
        MultiplyOperator(C.element([1j, 2]))
        NormOperator(weighted)
        NumericalGradient(Huber(R, 1.0), "central"); max_abs=10
        OperatorPointwiseProduct(MatrixOperator(Q), MatrixOperator(S))
        PartialDerivative(plane, 1, pad_mode="order2")
        PartialDerivative(uniform_discr(0, 1, 6), 0, pad_mode="order2")
        PartialDerivative(grid, 0, method="central", pad_mode="periodic")
        PointwiseInner(grid**2, (grid**2).one(), weighting=[1.0, 2.0])
        PointwiseInner(fields, fields.one()).adjoint
        PointwiseNorm(fields).derivative(fields.one())
        PointwiseSum(fields)
        PowerOperator(R, 3)
        ProductSpaceOperator([[MatrixOperator(Q), 0], [MatrixOperator(S), IdentityOperator(R)]])
        RealPart(C)
        ReductionOperator(MatrixOperator(Q), MatrixOperator(S))
        Resampling(grid, uniform_discr(0, 1, 8), "nearest")
        Resampling(grid, uniform_discr(0, 1, 8), "linear")
        ResizingOperator(grid, ran_shp=(7,), pad_mode="order1")
        ResizingOperator(grid, ran_shp=(2,))
        SamplingOperator(grid, [0, 2, 2])
        SamplingOperator(grid, [1, 3], "integrate")
        ScalingOperator(C, 1 + 2j)
        WeightedSumSamplingOperator(grid, [0, 2, 2], "dirac")
        ZeroOperator(R, grid)
        2.0 * MatrixOperator(Q) + MatrixOperator(S) * 3.0
        OperatorRightScalarMult(MatrixOperator(Q), 3.0)
        MatrixOperator(Q) * MatrixOperator(S)
        MatrixOperator(Q) + v
        OperatorLeftVectorMult(MatrixOperator(Q), v)
        OperatorRightVectorMult(MatrixOperator(Q), v)
        FunctionalLeftVectorMult(InnerProductOperator(w), v)
    """,
    left_out={
        **dict.fromkeys(
            ("ComplexModulus", "ComplexModulusSquared", "PointwiseNorm"),
            "not linear, and between two spaces; its derivative is checked",
        ),
        "LinDeformFixedTempl": "not linear, and between two spaces",
        "NumericalDerivative": "a difference quotient, linear only in the limit",
        "RayTransform": "needs ASTRA or scikit-image",
        **dict.fromkeys(
            ("WaveletTransformBase", "WaveletTransform", "WaveletTransformInverse"), "needs PyWavelets"
        ),
        "_ImplChangeOperator": "needs a second array library or device",
    },
    cases=60,
)

LIBRARIES = (PYPROXIMAL, SKGLM, ODL)


def descendants(cls: type) -> Iterator[type]:
    for child in cls.__subclasses__():
        yield child
        yield from descendants(child)


def build(library: Library) -> tuple[list[tuple[str, Any, dict[str, Any]]], list[str]]:
    """The subjects with their names and keywords, and the library's classes that are unaccounted for."""
    names: dict[str, Any] = dict(DATA)
    exec(library.setup, names)
    subjects = []
    for line in map(str.strip, library.subjects.strip().splitlines()):
        expression, _, keywords = line.partition(";")
        subjects.append(
            (f"{library.name}: {line}", eval(expression, names), eval(f"dict({keywords})", names))
        )
    audited = {cls.__name__ for _, subject, _ in subjects for cls in type(subject).__mro__}
    lacking = {
        cls.__name__
        for cls in descendants(names[library.base])
        # Local classes are the proxes and gradients of others, and are checked with them.
        if cls.__module__.split(".")[0] == library.name and "<locals>" not in cls.__qualname__
    }
    return subjects, sorted(lacking - audited - set(library.left_out))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("patterns", nargs="*", default=["*"], help='subjects, as in "odl: Huber*"')
    parser.add_argument("--html", default="audit.html")
    parser.add_argument("--json", default="audit.json")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cases", type=int, help="for each law; by default 60 to 300, by library")
    options = parser.parse_args()

    results, incomplete = [], False
    for library in LIBRARIES:
        print(f"{library.name} {import_module(library.name).__version__}")
        warnings.simplefilter("ignore")  # After the import, since ODL sets filters of its own.
        subjects, lacking = build(library)
        for name in lacking:
            print(f"{library.name}.{name} is not in this audit", file=sys.stderr)
            incomplete = True
        for name, subject, keywords in subjects:
            if any(fnmatchcase(name, pattern) for pattern in options.patterns):
                run = {"seed": options.seed, "cases": options.cases or library.cases, **keywords}
                result = firmly.verify(subject, name=name, **run)
                laws = ", ".join(check.law for check in result.violations)
                print(f"✗ {name}\n    {laws}" if laws else f"  {name}", flush=True)
                results.append(result)
    if not results:
        parser.error(f"no subject matches {' '.join(options.patterns)}")

    report = firmly.merge(results)
    report.save(options.html)
    report.save(options.json)
    print(f"{sum(bool(result.violations) for result in results)} of {len(results)} subjects have findings")
    return 2 if incomplete else 0 if report.ok else 1


if __name__ == "__main__":
    sys.exit(main())
