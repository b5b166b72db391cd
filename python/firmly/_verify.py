"""The laws, put to Python code or to the catalogue."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._arguments import Names, PathLike, chosen_seed, in_python_terms, names, refuse_unknown
from ._catalogue import Entry, as_entry
from ._result import Result, write_whole
from ._subject import KEYWORDS, Callbacks, keywords_of


def verify(
    obj: object = None,
    /,
    *,
    laws: Names = None,
    skip: Names = None,
    cases: float | None = None,
    seed: int | str | None = 1,
    against: Entry | str | None = None,
    mutate: bool = False,
    time_budget: float | None = None,
    known_failures: Names | PathLike = None,
    replay: PathLike | None = None,
    save: PathLike | None = None,
    jobs: int = 0,
    **subject: Any,
) -> Result:
    """Runs every law for which the subject has the oracles and makes the claims.

    `obj` is an operator of PyProximal, PyLops, SciPy, ODL or skglm; an object whose methods are named as the
    oracles; a prox; a catalogue `Entry`; or a pattern of catalogue names. Keywords add to it, or stand alone:

    oracles on x: value, gradient, subgradient, conjugate_value; project, contains, support; apply, adjoint
    oracles on (x, step): prox, conjugate_prox; resolvent, inverse_resolvent
    claims: convex, smooth, strongly_convex; cone; monotone, strongly_monotone, cocoercive, lipschitz;
        averaged; norm
    arrays: dimension (a length or a shape; by default, any length), dtype, output_dimension, output_dtype
    trust: accuracy, max_abs, steps, derived
    others: name, kind, in_place, fresh_outputs

    The named options are the flags of `firmly verify`.
    """
    options = {
        "laws": names(laws),
        "skip": names(skip),
        "cases": int(cases) if isinstance(cases, float) and cases.is_integer() else cases,
        "seed": chosen_seed(seed),
        "against": None if against is None else as_entry(against)._built,
        "mutate": mutate,
        "time_budget": time_budget,
        "known_failures": _known_failure_lines(known_failures),
        "replay": None if replay is None else os.fspath(replay),
        "jobs": jobs,
    }
    refuse_unknown(subject, [*KEYWORDS, *options, "save"], "verify")
    if save is not None:
        write_whole(save, None)
        if replay is not None and Path(replay).resolve() == Path(save).resolve() and not Path(save).exists():
            options["replay"] = None  # This run may create it.
    with in_python_terms():
        result = _verify_own(obj, subject, options) if isinstance(obj, (Entry, str)) else None
        if result is None:
            result = _verify_callbacks(keywords_of(obj, subject), options)
        if save is not None and result.violations:
            write_whole(save, result._document.replay_file(os.fspath(save)))
    return result


def _known_failure_lines(given: Names | PathLike) -> list[str]:
    if isinstance(given, os.PathLike) or (isinstance(given, str) and given.endswith(".txt")):
        return _core.read_text(os.fspath(given)).splitlines()
    return names(given)


def _verify_callbacks(keywords: dict[str, Any], options: dict[str, Any]) -> Result:
    # Inputs aim at zeros and extremes, where correct code may divide by zero in a branch that it discards.
    with np.errstate(all="ignore"):
        callbacks = Callbacks(keywords)
        document = _core.verify_callbacks(callbacks, options)
    result = Result(document, callbacks.notes, {callbacks.name: (callbacks.layout, callbacks.output_layout)})
    excuses = [check.excusing_accuracy or 1 for check in result.violations]
    if excuses and max(excuses) <= 1e-3 and callbacks.oracles.keys() & {"contains", "value"}:
        result.notes.append(
            "these violations are small. If your code is iterative, or tests membership with a tolerance as "
            f"np.isclose does, declare that by accuracy={max(excuses):g}"
        )
    return result


def _verify_own(obj: Entry | str, subject: dict[str, Any], options: dict[str, Any]) -> Result:
    if not subject and isinstance(obj, Entry):
        return Result(_core.verify_entry(obj._built, options))
    if not subject and isinstance(obj, str) and options["against"] is None and "(" not in obj:
        return Result(_core.verify_patterns([obj], options))
    built = as_entry(obj)
    own = {"name": repr(built)[:80], "kind": built.kind, "dimension": built.dimension, **built.claims}
    return _verify_callbacks(
        {**own, **{name: getattr(built, name) for name in built.oracles}, **subject}, options
    )
