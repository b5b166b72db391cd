"""Exact worst cases, of firmly's methods and of plain NumPy functions."""

from __future__ import annotations

import inspect
import random
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import flat, in_python_terms, names, real_array
from ._result import Result
from ._rows import WorstCase

Array = NDArray[np.float64]

_COUNT = re.compile(r"[nNkKT]|(num|n|max|nb)?_?(iter|iters|iterations|it|steps|epochs)")
_STEP = re.compile(r"lr|t|h|s|L|mu|tau|eta|alpha|beta|gamma|sigma|rho|.*(step|rate|size).*")
_EMPTY = inspect.Parameter.empty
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

    def conjugate_prox(self, y: Array, step: float) -> Array:
        return y - step * self(y / step, 1 / step)

    proxdual = conjugate_prox


class _PlainMethod:
    """Calls a function with a start, and with oracles and numbers for its other parameters."""

    def __init__(
        self, function: Callable[..., Any], words: list[str], iterations: int | None, settings: list[str]
    ) -> None:
        self._function = function
        self._settings = settings
        claims = [word.partition(".")[::2] for word in words]
        self._conjugates = {part for part, claim in claims if claim.startswith("conjugate")}
        parts = list(dict.fromkeys(part for part, _ in claims))
        self._signature = inspect.signature(function)
        free = {
            name: each.default
            for name, each in self._signature.parameters.items()
            if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD) and name not in settings
        }
        self._fixed: dict[str, Any] = {}
        self._parts = {part: part for part in parts} if all(part in free for part in parts) else {}
        if self._parts:
            # An objective that is no part is only looked at. Whatever depends on it shows as adaptive.
            self._fixed = {name: _any_number for name in free if name in _OBJECTIVES and name not in parts}
        vectors = [
            name for name in free if name not in (*self._parts, *self._fixed) and not _COUNT.fullmatch(name)
        ]
        starts = 2 if any(claim.startswith("norm") for _, claim in claims) else 1
        self._starts = vectors[:starts]
        self._parts = self._parts or dict(zip([name for name in free if name not in self._starts], parts))
        if len(self._starts) < starts or len(self._parts) < len(parts):
            second = ", a start for the multipliers" * (starts - 1)
            raise TypeError(
                f"the method must take a start{second}, and an oracle for each of {', '.join(parts)}"
            )
        for name in (*self._starts, *self._parts, *self._fixed):
            del free[name]
        if iterations is not None:
            self._fixed.update(dict.fromkeys(_counting_parameter(free), iterations))
        if missing := [name for name in free if free[name] is _EMPTY and name not in self._fixed]:
            raise TypeError(
                f"the method needs {', '.join(missing)}; give iterations=, a setting, or a functools.partial"
            )

    def __call__(
        self, start: bytearray, part: Callable[[str], Any], setting: Callable[[str], float]
    ) -> list[Array]:
        running = [True]
        given: dict[str, Any] = dict(zip(self._starts, np.split(np.frombuffer(start), len(self._starts))))
        for parameter, name in self._parts.items():
            oracle = _Part(part(name), running)
            given[parameter] = oracle.conjugate_prox if name in self._conjugates else oracle
        given.update({name: _whole_if_it_is(setting(name)) for name in self._settings}, **self._fixed)
        positional = [
            given.pop(name)
            for name, each in self._signature.parameters.items()
            if each.kind is each.POSITIONAL_ONLY and name in given
        ]
        try:
            with np.errstate(all="ignore"):
                return self._iterates(self._function(*positional, **given))
        finally:
            running.clear()

    def _iterates(self, returned: Any) -> list[Array]:
        if isinstance(returned, tuple):  # Such as (x, history), or with a linear map (x, v).
            if len(returned) > 2 and all(
                np.ndim(item) == 1 for item in returned[:3] if not isinstance(item, list)
            ):
                raise TypeError("the method returned a long tuple; return the last iterate, or a list of all")
            returned = np.concatenate(returned[:2]) if len(self._starts) == 2 else returned[0]
        is_many = isinstance(returned, (list, Iterator)) or np.ndim(returned) == 2
        iterates = returned if is_many else [returned]
        return [
            flat(real_array(np.hstack(x) if isinstance(x, tuple) else x, "an iterate")).copy()
            for x in iterates
        ]


def _counting_parameter(free: Mapping[str, Any]) -> list[str]:
    """The parameter that takes the number of steps, unless the code has that built in."""
    named = [name for name in free if _COUNT.fullmatch(name)]
    required = [name for name in free if free[name] is _EMPTY and not _STEP.fullmatch(name)]
    whole = [name for name in free if type(free[name]) is int and not _STEP.fullmatch(name)]
    candidates = [name for name in named if free[name] is _EMPTY] or named or required
    if len(candidates) > 1 or (whole and not candidates):
        raise TypeError(
            f"iterations= could be for {' or '.join(candidates or whole)}; give that by its own name"
        )
    return candidates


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
        "assume": [re.sub(r"\.conjugate(=1)?$", ".convex", word) for word in words],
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
