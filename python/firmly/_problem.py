"""From arrays, a file or the name of a class to a problem."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._arguments import PathLike, chosen_seed, flat, names, real_array

_PROGRAMS = ("lp", "qp", "feasibility")
_PROGRAM_DATA = ("cost", "hessian", "matrix", "row_lower", "row_upper", "lower", "upper", "constant")
_OPTIONS = ("problem", "lam", "intercept", "relax", "target", "drop", "size", "seed")


def _matrix(given: Any, what: str) -> Any:
    """A SciPy array in canonical CSC form, or else a dense one with two axes."""
    if hasattr(given, "tocsc"):
        matrix = given.tocsc()
        matrix.check_format()
        if not matrix.has_canonical_format:
            matrix = matrix.copy()
            matrix.sum_duplicates()
        return matrix
    array = real_array(given, what)
    if array.ndim not in (1, 2):
        raise ValueError(f"{what} must have one or two axes; got the shape {array.shape}")
    return array[:, None] if array.ndim == 1 else array


def _compressed(matrix: Any, what: str) -> tuple[Any, ...]:
    if isinstance(matrix, np.ndarray):
        present = matrix.T != 0
        starts = np.concatenate([[0], np.cumsum(present.sum(axis=1))])
        rows = np.broadcast_to(np.arange(matrix.shape[0], dtype=np.int32), present.shape)[present]
        values = matrix.T[present]
    else:
        starts, rows, values = matrix.indptr, matrix.indices[: matrix.nnz], matrix.data[: matrix.nnz]
    if max(*matrix.shape, len(values)) >= 2**31:
        raise ValueError(f"{what} has more rows, columns or entries than the limit of 2**31 - 1")
    indices = [np.ascontiguousarray(array, np.int32) for array in (starts, rows)]
    return (*matrix.shape, *indices, flat(real_array(values, what)))


def _data_of_arrays(arrays: tuple[Any, ...]) -> tuple[str, dict[str, Any]]:
    if len(arrays) > 2:
        raise TypeError(
            f"a problem takes one array, or samples and targets; got {len(arrays)}. Give the rest by name"
        )
    matrix = _matrix(arrays[0], "the data")
    rows, columns = matrix.shape
    if rows * columns == 0:
        raise ValueError(f"the data are empty: their shape is {matrix.shape}")
    if len(arrays) == 1 and isinstance(matrix, np.ndarray):
        return f"{rows}×{columns}", {"dense": flat(matrix.T), "rows": rows}
    data: dict[str, Any] = {"sparse": _compressed(matrix, "the data")}
    if len(arrays) == 2:
        targets = real_array(arrays[1], "the targets")
        if targets.squeeze().ndim > 1:
            raise ValueError(f"the targets must be one vector; got the shape {targets.shape}")
        data["targets"] = flat(targets)
    return f"{rows}×{columns}", data


def _data_of_program(given: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    matrices = {
        name: _matrix(given[name] if hasattr(given[name], "tocsc") else np.atleast_2d(given[name]), name)
        for name in ("matrix", "hessian")
        if name in given
    }
    n = next((matrix.shape[1] for matrix in matrices.values()), np.size(given.get("cost", ())))
    matrix = matrices.get("matrix", np.zeros((0, n)))
    m = matrix.shape[0]
    empty = (n, n, np.zeros(n + 1, np.int32), np.zeros(0, np.int32), np.zeros(0))
    data: dict[str, Any] = {
        "matrix": _compressed(matrix, "matrix"),
        "hessian": _compressed(matrices["hessian"], "hessian") if "hessian" in matrices else empty,
        "constant": float(given.get("constant", 0)),
    }
    vectors = [("cost", n, 0.0), ("lower", n, -np.inf), ("upper", n, np.inf)]
    for name, length, usual in [*vectors, ("row_lower", m, -np.inf), ("row_upper", m, np.inf)]:
        vector = real_array(given.get(name, usual), name)
        if vector.ndim > 0 and vector.size != length:
            raise ValueError(f"{name} must be one number or {length}; got {vector.size}")
        data[name] = flat(vector) if vector.ndim > 0 else np.full(length, vector)
    return f"{m}×{n}", data


def pose(source: PathLike, arrays: tuple[Any, ...], keywords: dict[str, Any]) -> _core.Problem:
    if not isinstance(source, (str, os.PathLike)):
        raise TypeError('the first argument is a problem class or a file, as in solve("lasso", A, b)')
    given = {name: value for name, value in keywords.items() if value is not None}
    options = {name: given.pop(name) for name in _OPTIONS if name in given}
    program = {name: given.pop(name) for name in _PROGRAM_DATA if name in given and source in _PROGRAMS}
    options["seed"] = chosen_seed(options.get("seed", 1))
    options["drop"] = names(options.get("drop"))
    options["target"] = str(options.get("target", ""))
    options["parameters"] = {
        name.replace("_", "-"): flat(real_array(value, name)).tolist() for name, value in given.items()
    }
    looks_like_file = (
        not isinstance(source, str) or any(sign in source for sign in "./") or Path(source).exists()
    )
    if not arrays and source not in _core.problem_classes() and looks_like_file:
        return _core.Problem(os.fspath(source), {}, options)
    if options.setdefault("problem", source) != source:
        raise TypeError("problem= says how to read a file; with arrays, the class is the first argument")
    if not arrays and not program:
        return _core.Problem("", {}, options)
    name, data = _data_of_arrays(arrays) if arrays else _data_of_program(program)
    return _core.Problem(name, data, options)
