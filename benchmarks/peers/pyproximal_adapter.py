"""PyProximal's FISTA or ADMM for the lasso: pyproximal_adapter.py fista|admm.

They get what firmly gives its own: columns of unit length, the same kind of default step, and a look at the
duality gap after each tenth more of iterations.
"""

# mypy: disable-error-code="import-not-found, import-untyped"

import contextlib
import sys
import time
from typing import Any, Callable

import numpy as np
import pylops
import pyproximal
from pyproximal.optimization.primal import ADMM, ProximalGradient
from scipy import sparse
from scipy.sparse.linalg import svds
from serving import Message, Solve, lasso, serve

ENDLESS = 10**7


class FinishedError(Exception):
    """A callback has no other way to end the iteration."""


class WeightedL1(pyproximal.L1):  # type: ignore[misc]
    """PyProximal's prox takes a weight for each entry, but its value then is no number."""

    def __call__(self, x: Any) -> float:
        return float(self.sigma @ np.abs(x))


def fista(features: Any, targets: Any, weights: Any, _share: float, watch: Callable[[Any], None]) -> None:
    if features.shape[1] ** 2 <= features.nnz:  # The Gram matrix is then the cheaper way to a gradient.
        gram = (features.T @ features).toarray()
        norm = np.sqrt(np.linalg.eigvalsh(gram)[-1])
        misfit = pyproximal.Quadratic(Op=pylops.MatrixMult(gram), b=-(features.T @ targets))
    else:
        norm = svds(features, k=1, tol=1e-3, return_singular_vectors=False, random_state=0)[0]
        misfit = pyproximal.L2(Op=pylops.MatrixMult(features), b=targets)
    start = np.zeros(features.shape[1])
    step = 1 / (1.001 * norm) ** 2
    ProximalGradient(
        misfit, WeightedL1(weights), start, tau=step, niter=ENDLESS, acceleration="fista", callback=watch
    )


def admm(features: Any, targets: Any, weights: Any, share: float, watch: Callable[[Any], None]) -> None:
    misfit = pyproximal.L2(Op=pylops.MatrixMult(features.toarray()), b=targets, densesolver="factorize")
    start = np.zeros(features.shape[1])
    step = 1 / np.clip(np.sqrt(share), 1e-3, 1)
    ADMM(
        misfit,
        WeightedL1(weights),
        start,
        tau=step,
        niter=ENDLESS,
        callback=lambda _, z: watch(z),
        callbackz=True,
    )


def relative_gap(features: Any, targets: Any, weight: float, x: Any) -> float:
    misfit = features @ x - targets
    dual = misfit * weight / max(weight, np.abs(features.T @ misfit).max())
    objective = misfit @ misfit / 2 + weight * np.abs(x).sum()
    return float((objective + dual @ dual / 2 + targets @ dual) / max(1, objective))


def load(message: Message) -> Solve:
    features, targets, weight = lasso(message)
    method = {"fista": fista, "admm": admm}[sys.argv[1]]

    def solve(tolerance: float, time_limit: float) -> Message:
        began = time.perf_counter()
        lengths = np.sqrt(np.asarray(features.multiply(features).sum(axis=0)).ravel())
        scales = 1 / np.where(lengths > 0, lengths, 1)
        reply: Message = {"iterations": 0}
        due = 1

        def watch(scaled: Any) -> None:
            nonlocal due
            reply["iterations"] += 1
            if reply["iterations"] < due:
                return
            due += max(min(due, 5), due // 10)
            reply["x"] = scales * scaled
            late = time.perf_counter() - began >= time_limit
            if late or relative_gap(features, targets, weight, reply["x"]) <= tolerance:
                raise FinishedError

        share = weight / max(weight, np.abs(features.T @ targets).max())
        with contextlib.suppress(FinishedError):
            method((features @ sparse.diags(scales)).tocsc(), targets, weight * scales, share, watch)
        return {**reply, "seconds": time.perf_counter() - began}

    return solve


if __name__ == "__main__":
    serve("linear-model", load)
