"""Solves, judgements and comparisons.

Each takes a problem as its class and its arrays, as in ("lasso", A, b, lam=0.1); as a file, with problem=,
target= and drop=; or as a class alone, for a generated one of some size=. Parameters go by their names.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from ._arguments import Names, PathLike, flat, in_python_terms, names, real_array
from ._problem import pose
from ._result import Answer, Result


def solve(
    source: PathLike,
    /,
    *arrays: Any,
    method: str | None = None,
    tol: float | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    settings: Mapping[str, float] | None = None,
    **problem: Any,
) -> Answer:
    """As in solve("lasso", A, b, lam=0.1) or solve("afiro.mps"). `optimal` is the verdict of a KKT check."""
    limits = {
        "tol": tol,
        "time_limit": time_limit,
        "iterations": iterations,
        "settings": dict(settings or {}),
    }
    with in_python_terms():
        posed = pose(source, arrays, problem)
        return Answer(posed.solve({"method": method, **limits}), posed.notes)


def kkt(
    source: PathLike,
    /,
    *arrays: Any,
    x: ArrayLike,
    multipliers: ArrayLike = (),
    tol: float | None = None,
    **problem: Any,
) -> Answer:
    """Judges anyone's answer to a problem that is given as for `solve`."""
    point = flat(real_array(x, "x")), flat(real_array(multipliers, "multipliers"))
    with in_python_terms():
        posed = pose(source, arrays, problem)
        return Answer(posed.judge(*point, {"tol": tol}), posed.notes)


def compare(
    source: PathLike,
    /,
    *arrays: Any,
    methods: Names = None,
    tol: float | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    settings: Mapping[str, float] | None = None,
    trials: int | None = None,
    repeats: int | None = None,
    **problem: Any,
) -> Result:
    """Times the methods, by default all, to one accuracy on a problem given as for `solve`."""
    limits = {
        "tol": tol,
        "time_limit": time_limit,
        "iterations": iterations,
        "settings": dict(settings or {}),
    }
    with in_python_terms():
        posed = pose(source, arrays, problem)
        contest = {"methods": names(methods), "trials": trials, "repeats": repeats}
        return Result(posed.compare({**contest, **limits}), posed.notes)
