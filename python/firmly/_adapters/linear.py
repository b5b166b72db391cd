"""Linear operators of PyLops and SciPy, sparse matrices and two-dimensional arrays."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .shapes import Oracle, fitted, reshaped


def describe(obj: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    if len(obj.shape) != 2 or 0 in obj.shape:
        raise ValueError(f"a linear map needs two axes, neither empty; got the shape {obj.shape}")
    rows, columns = (int(length) for length in obj.shape)
    apply, adjoint = _products(obj)
    shape = fitted(obj, (columns,), given)
    dtype = _floating(obj.dtype)

    kind = given.get("kind") or "linear"
    if kind != "linear":
        if rows != columns:
            raise ValueError(f"kind={kind!r} needs a square operator; got the shape {obj.shape}")
        return {"dimension": shape, "dtype": dtype, "apply": reshaped(apply, (columns,), (rows,), shape)}

    output_shape = fitted(obj, (rows,), given, "output_dimension")
    keywords = {
        "kind": kind,
        "dimension": shape,
        "output_dimension": output_shape,
        "dtype": dtype,
        "apply": reshaped(apply, (columns,), (rows,), output_shape),
    }
    back = _at_ones(adjoint, rows, dtype)
    if back is not NotImplemented:
        keywords["adjoint"] = reshaped(adjoint, (rows,), (columns,), shape)
    if dtype.kind == "c":
        keywords["output_dtype"] = dtype
        # PyLops marks a map that is linear over the reals alone, such as a real FFT. One side may be real.
        if not getattr(obj, "clinear", True):
            if _is_real(back):
                keywords["dtype"] = np.finfo(dtype).dtype
            if _is_real(_at_ones(apply, columns, keywords["dtype"])):
                keywords["output_dtype"] = np.finfo(dtype).dtype
    return keywords


def _products(obj: Any) -> tuple[Oracle, Oracle]:
    if hasattr(obj, "matvec"):
        return obj.matvec, obj.rmatvec
    matrix = np.asarray(obj) if isinstance(obj, np.ndarray) else obj.tocsr()
    transpose = matrix.conj().T
    return (lambda x: matrix @ x), (lambda v: transpose @ v)


def _floating(dtype: Any) -> Any:
    dtype = np.dtype(dtype)
    if dtype.kind not in "biufc":
        raise ValueError(f"a linear map needs numbers; got the dtype {dtype}")
    if dtype in (np.float32, np.complex64):
        return dtype
    return np.dtype(np.complex128 if dtype.kind == "c" else np.float64)


def _at_ones(oracle: Oracle, size: int, dtype: Any) -> Any:
    try:
        return oracle(np.ones(size, dtype))
    except NotImplementedError:
        return NotImplemented
    except Exception:  # The laws will meet it again, and report it with its input.
        return None


def _is_real(answer: Any) -> bool:
    return isinstance(answer, np.ndarray) and not np.iscomplexobj(answer)
