"""Exact worst cases, of firmly's methods and of plain NumPy functions."""

from __future__ import annotations

import inspect
import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import flat, in_python_terms, names, real_array
from ._result import Result
from ._rows import WorstCase

Array = NDArray[np.float64]

_COUNTS = ("iterations", "n", "N", "n_iter", "niter", "num_iters", "n_steps", "steps", "max_iter", "maxiter")
_OBJECTIVES = ("f", "F", "fun", "func", "value", "objective")


class Estimate(Result):
    """The result of one worst case. `worst_case` has all of it."""

    @property
    def worst_case(self) -> WorstCase:
        return self.worst_cases[0]

    @property
    def status(self) -> str:
        return self.worst_case.status

    @property
    def bound(self) -> float:
        return float(self.worst_case.bound)

    @property
    def replayed(self) -> float:
        return float(self.worst_case.replayed)

    @property
    def best(self) -> float | None:
        """After a sweep, the value of the setting with the least worst case."""
        return float(self.tunings[0]["best"]) if self.tunings else None


class _Part:
    """Stands in for a gradient, a prox, an operator or a matrix, or for an object that has those."""

    def __init__(self, part: _core.AssumedPart, running: list[bool], is_adjoint: bool = False) -> None:
        self._part = part
        self._running = running
        self._is_adjoint = is_adjoint

    def __call__(self, x: ArrayLike, step: float | None = None) -> Array:
        if not self._running:
            raise RuntimeError(
                "an oracle was kept from an earlier run; the method must hold no state between calls"
            )
        given = real_array(x, "the argument of an oracle")
        return np.frombuffer(self._part.call(flat(given), step, self._is_adjoint)).reshape(given.shape)

    gradient = grad = subgradient = prox = project = apply = resolvent = matvec = __matmul__ = __call__

    @property
    def T(self) -> _Part:  # noqa: N802
        return _Part(self._part, self._running, not self._is_adjoint)

    def adjoint(self, y: ArrayLike) -> Array:
        return self.T(y)

    rmatvec = adjoint


class _PlainMethod:
    """Calls a function with a start, and with oracles and numbers for its other parameters."""

    def __init__(
        self, function: Callable[..., Any], words: list[str], iterations: int | None, settings: Iterable[str]
    ) -> None:
        self._function = function
        self._settings = list(settings)
        self._starts = 2 if any(word.partition(".")[2].startswith("norm") for word in words) else 1
        parameters = list(inspect.signature(function).parameters.values())[self._starts :]
        named = [each.name for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
        parts = list(dict.fromkeys(word.partition(".")[0].strip() for word in words))
        by_name = all(part in named for part in parts)
        # An objective that is no part is only looked at. Whatever depends on it shows as adaptive.
        self._fixed: dict[str, Any] = {
            name: _any_number for name in named if name in _OBJECTIVES and by_name and name not in parts
        }
        self._parts = dict(zip(parts if by_name else named, parts))
        if len(self._parts) < len(parts):
            raise TypeError(
                f"the method must take a start, and then an oracle for each of {', '.join(parts)}"
            )
        free = [
            each
            for each in parameters
            if each.name in named and each.name not in (*self._fixed, *self._parts, *self._settings)
        ]
        required = [each.name for each in free if each.default is each.empty]
        count = next(
            (each.name for each in free if each.name in _COUNTS), required[0] if len(required) == 1 else None
        )
        if iterations is not None and count is not None:
            self._fixed[count] = iterations
        if missing := [name for name in required if name not in self._fixed]:
            raise TypeError(
                f"the method needs {', '.join(missing)}; give iterations=, a setting, or a functools.partial"
            )

    def __call__(
        self, start: bytearray, part: Callable[[str], Any], setting: Callable[[str], float]
    ) -> list[Array]:
        running = [True]
        oracles = {parameter: _Part(part(name), running) for parameter, name in self._parts.items()}
        numbers = {name: _whole_if_it_is(setting(name)) for name in self._settings}
        try:
            with np.errstate(all="ignore"):
                returned = self._function(
                    *np.split(np.frombuffer(start), self._starts), **oracles, **numbers, **self._fixed
                )
                return self._iterates(returned)
        finally:
            running.clear()

    def _iterates(self, returned: Any) -> list[Array]:
        if isinstance(returned, tuple):  # Such as (x, history), or with a linear map (x, v).
            returned = np.concatenate(returned[:2]) if self._starts == 2 else returned[0]
        is_many = isinstance(returned, (list, Iterator)) or np.ndim(returned) == 2
        iterates = returned if is_many else [returned]
        return [
            flat(real_array(np.hstack(x) if isinstance(x, tuple) else x, "an iterate")).copy()
            for x in iterates
        ]


def _any_number(_: object) -> float:
    return _NUMBERS.gauss(0, 1)


_NUMBERS = random.Random(1)


def _whole_if_it_is(number: float) -> float:
    """A setting may be a count, which `range` takes only as an int."""
    return int(number) if number.is_integer() and abs(number) < 2**31 else number


def _assumption_words(assume: str | Iterable[str] | Mapping[str, Mapping[str, float]] | None) -> list[str]:
    if not isinstance(assume, Mapping):
        return [word for words in names(assume) for word in words.replace(",", " ").split()]
    return [
        f"{part}.{claim}={float(value):.17g}"
        for part, claims in assume.items()
        for claim, value in claims.items()
    ]


def worst_case(
    method: str | Callable[..., Any],
    /,
    *,
    measure: str,
    iterations: int | None = None,
    assume: str | Iterable[str] | Mapping[str, Mapping[str, float]] | None = None,
    claimed: float | None = None,
    sweep: str | tuple[str, float, float] | None = None,
    points: int | None = None,
    max_basis: int | None = None,
    **settings: float,
) -> Estimate:
    """The greatest that `measure` can be after the method's steps, from a start at distance 1.

    `method` is one of firmly's, or a function of a start and of oracles, which returns its last iterate or
    all. `assume` gives the class of each part, as in "grad.smooth=1 prox.convex" or {"grad": {"smooth": 1}}.
    The parts go to the parameters of their names, or else in their order. `iterations` goes to the parameter
    that counts steps, and `settings`, such as step=, to theirs. With `claimed`, `assert_holds()` fails unless
    that is a bound. `sweep` names a setting, or is (name, low, high), and finds its best value.
    """
    words = _assumption_words(assume)
    name, low, high = (sweep, None, None) if sweep is None or isinstance(sweep, str) else sweep
    options: dict[str, Any] = {
        "measure": measure,
        "iterations": iterations,
        "assume": words,
        "claimed": claimed,
        "max_basis": max_basis,
        **{"sweep": name, "low": low, "high": high, "points": points},
    }
    code: object = method
    if isinstance(method, str):
        options.update(name=method, sweep=name and name.replace("_", "-"))
        options["settings"] = {key.replace("_", "-"): value for key, value in settings.items()}
    else:
        if not words:
            raise TypeError('say what is assumed of each oracle, as in assume="grad.smooth=1"')
        own_name = getattr(getattr(method, "func", method), "__name__", "method")
        options.update(name=own_name.strip("<>"), settings=settings)
        code = _PlainMethod(method, words, iterations, [*settings, *names(name)])
    with in_python_terms():
        return Estimate(_core.worst_case(code, options))
