"""The time for one worst case under firmly and under PEPit, by turns: pepit_speed.py [N]..."""

# mypy: disable-error-code="import-not-found, import-untyped"

import math
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import firmly
from cvxpy import SolverError
from PEPit import PEP
from PEPit.functions import ConvexFunction, SmoothConvexFunction
from PEPit.operators import LipschitzOperator, MonotoneOperator
from PEPit.primitive_steps import proximal_step

ROUNDS = 3
SOLVERS = ("SCS", "CLARABEL")  # Those that come with it. The quicker counts.


def gradient_descent(problem: Any, n: int) -> None:
    f = problem.declare_function(SmoothConvexFunction, L=1)
    best = f.stationary_point()
    x = problem.set_initial_point()
    problem.set_initial_condition((x - best) ** 2 <= 1)
    for _ in range(n):
        x = x - f.gradient(x)
    problem.set_performance_metric(f(x) - f(best))


def fista(problem: Any, n: int) -> None:
    f = problem.declare_function(SmoothConvexFunction, L=1)
    g = problem.declare_function(ConvexFunction)
    whole = f + g
    best = whole.stationary_point()
    x = y = problem.set_initial_point()
    problem.set_initial_condition((x - best) ** 2 <= 1)
    s = 1.0
    for _ in range(n):
        last, earlier = x, s
        x = proximal_step(y - f.gradient(y), g, 1)[0]
        s = (1 + math.sqrt(1 + 4 * s * s)) / 2
        y = x + (earlier - 1) / s * (x - last)
    problem.set_performance_metric(whole(x) - whole(best))


def douglas_rachford(problem: Any, n: int) -> None:
    a, b = (problem.declare_function(MonotoneOperator) for _ in range(2))
    best = a.stationary_point()
    b.add_point(a.list_of_stationary_points[0])
    z = problem.set_initial_point()
    problem.set_initial_condition((z - best) ** 2 <= 1)
    for _ in range(n):
        x = proximal_step(z, b, 1)[0]
        move = proximal_step(2 * x - z, a, 1)[0] - x
        z = z + move
    problem.set_performance_metric(move**2)


def halpern(problem: Any, n: int) -> None:
    t = problem.declare_function(LipschitzOperator, L=1)
    best = t.fixed_point()[0]
    z = start = problem.set_initial_point()
    problem.set_initial_condition((z - best) ** 2 <= 1)
    for k in range(n):
        z = start / (k + 2) + (k + 1) / (k + 2) * t.gradient(z)
    problem.set_performance_metric((z - t.gradient(z)) ** 2)


PROBLEMS: dict[str, tuple[str, Callable[[Any, int], None]]] = {
    "gradient-descent": ("function-gap", gradient_descent),
    "fista": ("function-gap", fista),
    "douglas-rachford": ("step", douglas_rachford),
    "halpern": ("residual", halpern),
}


def under_firmly(method: str, n: int) -> tuple[float, float]:
    """With its checks of the code, its search for a low dimension and its replay."""
    start = time.perf_counter()
    bound = firmly.worst_case(method, iterations=n, measure=PROBLEMS[method][0]).bound
    return time.perf_counter() - start, bound


def under_pepit(method: str, n: int, solver: str) -> tuple[float, float]:
    start = time.perf_counter()
    problem = PEP()
    PROBLEMS[method][1](problem, n)
    try:
        bound = problem.solve(solver=solver, verbose=0)
    except SolverError:
        return math.inf, math.nan
    return time.perf_counter() - start, bound


def main() -> None:
    under_pepit("halpern", 1, SOLVERS[0])  # Its imports do not count.
    print("method              N  firmly s   PEPit s  by         ratio  difference")
    for n in [int(word) for word in sys.argv[1:]] or [10, 20]:
        for method in PROBLEMS:
            rounds = [
                [under_firmly(method, n), *(under_pepit(method, n, solver) for solver in SOLVERS)]
                for _ in range(ROUNDS)
            ]
            ours, *theirs = (statistics.median(seconds for seconds, _ in runs) for runs in zip(*rounds))
            best = theirs.index(min(theirs))
            difference = abs(rounds[0][1 + best][1] / rounds[0][0][1] - 1)
            print(
                f"{method:18} {n:2} {ours:9.3f} {theirs[best]:9.3f}  {SOLVERS[best]:9}"
                f"{theirs[best] / ours:7.1f} {difference:11.0e}",
                flush=True,
            )


if __name__ == "__main__":
    main()
