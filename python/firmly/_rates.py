"""Observed convergence against proved bounds."""

from __future__ import annotations

import itertools
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Names, chosen_seed, in_python_terms, names, refuse_unknown
from ._result import Result
from ._subject import Callbacks


def rates(
    iteration: Callable[[Any], Any] | Iterable[ArrayLike] | None = None,
    /,
    *,
    methods: Names = None,
    problems: Names = None,
    settings: Mapping[str, float] | None = None,
    iterations: int | None = None,
    seed: int | str | None = 1,
    averaged: float | None = None,
    solution: ArrayLike | None = None,
    **subject: Any,
) -> Result:
    """Holds runs to their theorems.

    Without `iteration`, these are firmly's `methods` on its `problems`. A callable is a map z ↦ Tz, which is
    iterated from seeded starts; it claims `averaged` or `lipschitz`, and takes dimension, dtype, accuracy,
    max_abs and name as in `verify`. Anything else gives the iterates z₀, z₁, … of an `averaged` map; a
    generator is read for `iterations` steps, 300 by default. A fixed point, `solution`, enables more laws.
    """
    options: dict[str, Any] = {"iterations": iterations, "seed": chosen_seed(seed)}
    if iteration is None:
        if subject or averaged is not None or solution is not None:
            raise TypeError(
                "without a map or iterates, rates takes methods, problems, settings, iterations and seed"
            )
        options.update(methods=names(methods), problems=names(problems), settings=dict(settings or {}))
        with in_python_terms():
            return Result(_core.rates_of_methods(options))
    if methods or problems or settings or isinstance(iteration, str):
        raise TypeError("give a map or iterates, or else choose among firmly's own by methods= and problems=")
    if averaged is not None and not 0 < averaged <= 1:
        raise ValueError(f"averaged must be in (0, 1]; got {averaged}")

    # The core knows the precision of iterates from the type of their file.
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder, f"{name}.npy") for name in ("iterates", "solution")}
        if solution is not None:
            np.save(files["solution"], _as_real(_copied(solution))[None])
            options["solution"] = str(files["solution"])
        with in_python_terms(**files):
            if callable(iteration):
                if solution is not None:
                    subject.setdefault("dimension", np.shape(solution))
                    subject.setdefault("dtype", complex if np.iscomplexobj(solution) else None)
                return _rates_of_map(iteration, averaged, subject, options)
            refuse_unknown(subject, ["name", "accuracy"], "rates, on iterates,")
            if averaged is None:
                raise TypeError("iterates need averaged=, the claim to check; 1 means nonexpansive")
            np.save(files["iterates"], _stacked(iteration, iterations))
            options["accuracy"] = subject.get("accuracy")
            name = subject.get("name", "iterates")
            return Result(*_core.rates_of_trace(str(files["iterates"]), name, averaged, options))


def _rates_of_map(
    step: Any, averaged: float | None, subject: dict[str, Any], options: dict[str, Any]
) -> Result:
    refuse_unknown(subject, ["lipschitz", "dimension", "dtype", "accuracy", "max_abs", "name"], "rates")
    own = {"name": getattr(step, "__name__", "map").strip("<>"), "apply": step, "averaged": averaged}
    with np.errstate(all="ignore"):
        callbacks = Callbacks({**own, **subject})
        return Result(_core.rates_of_callbacks(callbacks, options), callbacks.notes)


def _copied(iterate: ArrayLike) -> NDArray[Any]:
    """Flat, and a copy, since a solver may go on to overwrite the array that it has yielded."""
    row = np.array(iterate, order="C").reshape(-1)
    if row.dtype.kind not in "iufc":
        raise TypeError(f"an iterate must be an array of numbers; got {iterate!r:.60}")
    return row


def _as_real(rows: NDArray[Any]) -> NDArray[Any]:
    return rows.view(rows.real.dtype)


def _stacked(iterates: Iterable[ArrayLike], steps: int | None) -> NDArray[Any]:
    if steps is None and not isinstance(iterates, (Sequence, np.ndarray)):
        steps = 300
    rows = [_copied(iterate) for iterate in itertools.islice(iterates, None if steps is None else steps + 1)]
    if len(rows) < 2:
        raise ValueError(f"three iterates are needed, or two and a solution; got {len(rows)}")
    for index, row in enumerate(rows):
        if row.size != rows[0].size:
            raise ValueError(f"iterate {index} has {row.size} entries, and the first has {rows[0].size}")
    # A start in another type, as np.zeros gives, says nothing about the precision of the run.
    return _as_real(np.array(rows, rows[-1].dtype))
