"""PyProximal's proxes and projections for `firmly bench --peer`, by the protocol in docs/comparing.md.

Each class has its default settings, but for a cached factorisation where one is offered. Numba is only an
extra of PyProximal, so its NumPy engine runs. Set-up is not timed. `zero` is left out, since PyProximal
hands back its argument where firmly has to fill a vector. Its other classes have no entry in firmly.
"""

# mypy: disable-error-code="import-not-found, import-untyped"

import json
import math
import os
import sys
import time
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Callable

# firmly's kernels are timed on one thread. The BLAS reads these when NumPy is imported.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import numpy as np
import pyproximal as pp
from pylops import MatrixMult
from pyproximal.projection import HyperPlaneBoxProj

Message = dict[str, Any]


def capped_simplex(a: Any) -> Any:
    project = HyperPlaneBoxProj(np.ones(a.n), a.total, 0.0, a.cap)
    return SimpleNamespace(prox=lambda x, _: project(x))


def intersection(a: Any) -> Any:
    return pp.GenericIntersectionProx([lambda x, part=part: part.prox(x, 1.0) for part in a.parts()])


def blocks(a: Any) -> Any:
    sizes = [int(size) for size in a.sizes]
    return pp.VStack(a.parts(sizes), nn=sizes)


def spectral(a: Any) -> Any:
    shape = (int(a.rows), int(a.columns))
    return pp.SingularValuePenalty(shape, a.parts([min(shape)])[0])


# Each is given the parameters by name, the length n, and `parts`, which builds those of a rule.
OPERATORS: dict[str, Callable[[Any], Any]] = {
    "l1-norm": lambda a: pp.L1(a.weight),
    "l2-norm": lambda a: pp.Euclidean(a.weight),
    "squared-l2-norm": lambda a: pp.L2(sigma=a.weight),
    "group-l2-norm": lambda a: pp.L21(int(a.size), a.weight),
    "huber": lambda a: pp.Huber(a.delta),
    # L0 cuts at its parameter, where the prox of w‖x‖₀ cuts at √(2w).
    "l0-penalty": lambda a: pp.L0(math.sqrt(2 * a.weight)),
    "scad": lambda a: pp.SCAD(a.weight, a.reach),
    "mcp": lambda a: pp.QuadraticEnvelopeCard((a.weight * a.reach) ** 2 / 2).postcomposition(1 / a.reach),
    "linear": lambda a: pp.Quadratic(b=np.full(a.n, a.slope)),
    "quadratic": lambda a: pp.Quadratic(MatrixMult(a.matrix), np.full(a.n, a.slope)),
    "least-squares": lambda a: pp.L2(MatrixMult(a.matrix), a.target, densesolver="factorize"),
    "nuclear-norm": lambda a: pp.Nuclear((int(a.rows), int(a.columns)), a.weight),
    "total-variation-1d": lambda a: pp.TV((a.n,), a.weight),
    "box": lambda a: pp.Box(a.lower, a.upper),
    "nonnegative-orthant": lambda a: pp.Box(0.0),
    "linf-ball": lambda a: pp.Box(-a.radius, a.radius),
    "l2-ball": lambda a: pp.EuclideanBall(a.centre, a.radius),
    "l1-ball": lambda a: pp.L1Ball(a.n, a.radius),
    "simplex": lambda a: pp.Simplex(a.n, a.total),
    "capped-simplex": capped_simplex,
    "sparse-set": lambda a: pp.L0Ball(int(a.count)),
    "halfspace": lambda a: pp.HalfSpace(a.normal, a.offset),
    "hyperplane": lambda a: pp.AffineSet(MatrixMult(a.normal[None, :]), np.full(1, a.offset), 1),
    "affine-set": lambda a: pp.AffineSet(
        MatrixMult(a.matrix), np.full(len(a.matrix), a.target), len(a.matrix)
    ),
    "scaled": lambda a: a.parts()[0].postcomposition(a.factor),
    "translated": lambda a: a.parts()[0].precomposition(1.0, -a.offset),
    "dilated": lambda a: a.parts()[0].precomposition(a.factor, 0.0),
    "tilted": lambda a: a.parts()[0].affine_addition(np.full(a.n, a.slope)),
    "conjugate": lambda a: a.parts()[0].H,
    "tight-frame": lambda a: pp.Orthogonal(a.parts()[0], MatrixMult(a.matrix)),
    "spectral": spectral,
    "separable-sum": blocks,
    "product": blocks,
    "intersection": intersection,
}

# These are timed all the same: an exact answer would cost PyProximal as much or more.
INEXACT = {
    "huber": "it changes branch at δ, where the prox does at δ + step",
    "total-variation-1d": "it stops after ten steps of an iteration",
    "l1-ball": "it bisects to 1e-5",
    "simplex": "it bisects to 1e-8",
    "capped-simplex": "it bisects to 1e-5",
    "affine-set": "its conjugate gradients stop at 1e-5",
    "intersection": "its sweeps stop at 1e-6",
}


def stored(numbers: Any, place: Message) -> Any:
    start, shape = place["at"], place["shape"]
    return numbers[start : start + math.prod(shape)].reshape(shape).copy() if shape else float(numbers[start])


def build(recipe: Message, numbers: Any, n: int) -> Any:
    def parts(sizes: Any = None) -> list[Any]:
        return [build(part, numbers, sizes[k] if sizes else n) for k, part in enumerate(recipe["parts"])]

    given = {name: stored(numbers, place) for name, place in recipe["parameters"].items()}
    return OPERATORS[recipe["entry"]](SimpleNamespace(n=n, parts=parts, **given))


def has_all_of(recipe: Message) -> bool:
    return recipe["entry"] in OPERATORS and all(has_all_of(part) for part in recipe["parts"])


@dataclass
class Session:
    operator: Any = None
    x: Any = None

    def offer(self, request: Message) -> Message:
        known = request["entry"] in OPERATORS and request["oracle"] in ("prox", "project")
        return {} if known else {"skip": "PyProximal does not have it"}

    def load(self, request: Message) -> Message:
        recipe = request["recipe"]
        if not has_all_of(recipe):
            return {"skip": "PyProximal lacks one of its parts"}
        numbers = np.fromfile(request["file"])
        x = stored(numbers, request["x"])
        # L21 takes the first entries of all the groups, then the second ones, and so on.
        group = 1
        if recipe["entry"] == "group-l2-norm":
            group = int(stored(numbers, recipe["parameters"]["size"]))
        if len(x) % group != 0:
            return {"skip": "its groups are all of one size"}
        self.x = x.reshape(-1, group).T.ravel()
        self.operator = build(recipe, numbers, len(x))
        self.operator.prox(self.x, 1.0).reshape(group, -1).T.ravel().tofile(request["file"])
        if recipe["entry"] == "sparse-set" and len(np.unique(np.abs(x))) < len(x):
            return {"inexact": "among equal entries either choice is right"}
        return {"inexact": INEXACT.get(recipe["entry"])}

    def time(self, request: Message) -> Message:
        prox, x = self.operator.prox, self.x
        began = time.perf_counter()
        for _ in range(request["calls"]):
            prox(x, 1.0)
        return {"seconds": time.perf_counter() - began}


def main() -> None:
    session = Session()
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps(getattr(session, request["call"])(request)), flush=True)


if __name__ == "__main__":
    main()
