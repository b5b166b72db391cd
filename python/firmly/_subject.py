"""From an object, or from keywords, to the oracles and claims of a subject."""

from __future__ import annotations

import inspect
import json
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _core
from ._adapters import adapt
from ._arguments import names
from ._layout import Layout
from ._oracle import SCALAR, STEPPED, HeldAnswer, Oracle

KINDS = _core.vocabulary()
ORACLES = list(dict.fromkeys(name for oracles, _ in KINDS.values() for name in oracles))
CLAIMS = list(dict.fromkeys(name for _, claims in KINDS.values() for name in claims))
KEYWORDS = [
    *ORACLES,
    *CLAIMS,
    *("kind", "name", "dimension", "output_dimension", "dtype", "output_dtype"),
    *("derived", "accuracy", "max_abs", "steps", "in_place", "fresh_outputs"),
]

# Single precision rounds to 6e-8, and this leaves room for sums and factorisations.
SINGLE_ACCURACY = 1e-5


def _accepts(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind(*[None] * count)
    except TypeError:
        return False
    except ValueError:  # Compiled code may have no signature.
        pass
    return True


def _looks_like_prox(function: Any) -> bool:
    """It needs two arguments, or has a second that is named as a step."""
    try:
        second = list(inspect.signature(function).parameters)[1:2]
    except ValueError:
        return False
    is_step = bool({"step", "t", "tau", "gamma", "stepsize", "step_size"} & set(second))
    return _accepts(function, 2) and (is_step or not _accepts(function, 1))


def _keywords_of_members(obj: object) -> dict[str, Any]:
    """Those of an object whose methods and attributes have the protocol's names."""
    found = {name: getattr(obj, name) for name in ORACLES if callable(getattr(obj, name, None))}
    if found and callable(obj) and _accepts(obj, 1) and found.keys() <= set(KINDS["function"][0]):
        found.setdefault("value", obj)
    elif found.keys() == {"adjoint"} and callable(obj):
        found["apply"] = obj
    elif not found and callable(obj) and _looks_like_prox(obj):
        found["prox"] = obj
    for name, types in [
        *((claim, numbers.Real) for claim in CLAIMS),
        ("name", str),
        ("dimension", (int, tuple)),
    ]:
        if isinstance(getattr(obj, name, None), types):  # type: ignore[arg-type]
            found[name] = getattr(obj, name)
    return found


def keywords_of(obj: object, given: Mapping[str, Any]) -> dict[str, Any]:
    """What the object says of itself, overridden by the caller. None takes an oracle or claim away."""
    if obj is None:
        return dict(given)
    if isinstance(obj, type):
        raise TypeError(f"{obj.__name__} is a class; give an instance of it")
    own = adapt(obj, given)
    if own is None:
        own = _keywords_of_members(obj)
        if not any(name in ORACLES for name in (*own, *given)):
            hint = (
                "say what it is by a keyword, as in prox=, project=, apply= or gradient="
                if callable(obj)
                else f"it has none of the methods {', '.join(ORACLES)}"
            )
            raise TypeError(f"firmly cannot tell the oracles of {obj!r:.80}: {hint}")
    return {"name": getattr(obj, "__name__", type(obj).__name__).strip("<>"), **own, **given}


def _kind_of(oracles: Mapping[str, Any], claims: Mapping[str, Any]) -> str:
    # A lone `apply` is a map, of which nothing is assumed, unless a claim says more.
    for kind in ("function", "set", "map", "operator", "linear"):
        if oracles.keys() <= set(KINDS[kind][0]) and claims.keys() <= set(KINDS[kind][1]):
            return kind
    takes = "; ".join(f"{kind}: {', '.join([*own, *claimed])}" for kind, (own, claimed) in KINDS.items())
    raise ValueError(f"no one kind of subject has {', '.join([*oracles, *claims])}. The kinds are {takes}")


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays, for JSON."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return float(value)


class Callbacks:
    """What the core reads a subject from."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        given = {name: value for name, value in keywords.items() if value is not None}
        functions = {name: given[name] for name in ORACLES if name in given}
        twins = {name: twin for name, twin in given.get("in_place", {}).items() if name in functions}
        claims = {name: given[name] for name in CLAIMS if name in given}
        if not functions:
            raise TypeError(f"there is nothing to check; give some of {', '.join(ORACLES)}")
        for name, function in (*functions.items(), *twins.items()):
            if not callable(function) or not _accepts(function, 2 if name in STEPPED else 1):
                raise TypeError(f"{name} must be callable as {name}(x{', step' * (name in STEPPED)})")
        kind = given.get("kind") or _kind_of(functions, claims)
        self.name = str(given.get("name", "subject"))
        self.notes: list[str] = []
        self._wants_fresh = bool(given.get("fresh_outputs"))
        self._held: list[HeldAnswer] = []

        self.layout = Layout.of(given.get("dimension"), given.get("dtype"))
        sample = self._sample_answer(functions, given)
        self.output_layout = self._output_layout(given, sample) if kind == "linear" else self.layout
        self.dimension = self.layout.length
        self.output_dimension = self.output_layout.length if kind == "linear" else None
        self.oracles = {name: self._oracle(name, function) for name, function in functions.items()}
        self.in_place = {name: self._oracle(name, function) for name, function in twins.items()}
        self.description = json.dumps(
            {
                "protocol": 1,
                "kind": kind,
                "name": self.name,
                "oracles": list(functions),
                "derived": [
                    name for name in names(given.get("derived")) if name not in keywords or name in given
                ],
                "claims": claims,
                "accuracy": given["accuracy"] if "accuracy" in given else self._usual_accuracy(sample),
                "max_abs": given.get("max_abs"),
                "steps": given.get("steps"),
            },
            default=_plain,
        )

    def _sample_answer(self, functions: Mapping[str, Any], given: Mapping[str, Any]) -> Any:
        """One array that the subject returns, which shows its precision and its output space."""
        name = next((name for name in functions if name not in SCALAR and name != "adjoint"), None)
        shape = self.layout.shape or (2,)
        try:
            x = np.full(shape, min(0.5, given.get("max_abs", 1)), self.layout.dtype)
            step = [float(np.clip(1, *given.get("steps", (1, 1))))] if name in STEPPED else []
            return np.asarray(functions[name](x, *step)) if name else None
        except Exception:  # The laws report it, with the least input that shows it.
            return None

    def _output_layout(self, given: Mapping[str, Any], sample: Any) -> Layout:
        shape, dtype = self.layout.shape, self.layout.dtype
        if sample is not None and sample.dtype.kind in "fc" and sample.size:
            if shape is None and (sample.size != 2 or sample.dtype.kind == "c"):
                raise ValueError("a linear map into another space needs its dimension")
            shape = shape and sample.shape
            dtype = np.result_type(dtype, np.complex64) if sample.dtype.kind == "c" else dtype
        return Layout.of(
            given.get("output_dimension", shape), given.get("output_dtype", dtype), "output_dimension"
        )

    def _usual_accuracy(self, sample: Any) -> float | None:
        if self.layout.is_single or self.output_layout.is_single:
            return SINGLE_ACCURACY
        if sample is None or sample.dtype not in (np.float32, np.complex64):
            return None
        self.notes.append(f"{self.name} answers in single precision, so it is trusted to {SINGLE_ACCURACY}")
        return SINGLE_ACCURACY

    def _oracle(self, name: str, function: Any) -> Oracle:
        layouts = (self.layout, self.output_layout)
        return Oracle(name, function, *(layouts[::-1] if name == "adjoint" else layouts))

    def hold_answers(self) -> None:
        self._held = []
        for oracle in self.oracles.values():
            oracle.held = self._held

    def release_answers(self) -> str:
        """What is wrong with the answers since `hold_answers`, if anything."""
        for oracle in self.oracles.values():
            oracle.held = None
        for held in self._held:
            if held.answer.tobytes() != held.as_returned.tobytes():
                return (
                    f"a later call changed the array that {held.oracle} had returned, so it reuses a buffer"
                )
        for index, held in enumerate(self._held):
            if np.may_share_memory(held.answer, held.argument):
                sharing = "its argument, or a view of it"
            elif any(np.may_share_memory(held.answer, other.answer) for other in self._held[:index]):
                sharing = "an array that it keeps"
            else:
                continue
            if self._wants_fresh:
                return f"{held.oracle} returned {sharing}"
            note = f"{held.oracle} may return {sharing}, so callers must not write to its answer"
            note += " (fresh_outputs=True makes that a finding)"
            if held.answer.flags.writeable and note not in self.notes:
                self.notes.append(note)
        return ""
