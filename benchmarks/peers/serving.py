"""The solver's side of the protocol in docs/comparing.md."""

# mypy: disable-error-code="import-not-found, import-untyped"

import json
import sys
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from scipy import sparse

Message = dict[str, Any]
Solve = Callable[[float, float], Message]
"""From a tolerance and a time limit to the reply."""


class UnsuitedError(Exception):
    """The solver does not take this problem."""


def vector(numbers: list[Any]) -> Any:
    return np.array([float(number) for number in numbers])


def matrix(message: Message) -> Any:
    entries = (vector(message["values"]), message["indices"], message["starts"])
    return sparse.csc_matrix(entries, shape=(message["rows"], message["columns"]))


@dataclass
class Program:
    """min ⟨cost, x⟩ + ½⟨x, Hx⟩ subject to lower ≤ Cx ≤ upper, where C is A above the identity."""

    upper_hessian: Any
    cost: Any
    constraints: Any
    lower: Any
    upper: Any


def program(message: Message) -> Program:
    cost = vector(message["cost"])
    return Program(
        sparse.triu(matrix(message["hessian"]), format="csc"),
        cost,
        sparse.vstack([matrix(message["matrix"]), sparse.identity(len(cost))], format="csc"),
        vector(message["row_lower"] + message["lower"]),
        vector(message["row_upper"] + message["upper"]),
    )


def selection(chosen: Any) -> Any:
    """The rows of the identity where the mask is true."""
    return sparse.identity(len(chosen), format="csr")[np.flatnonzero(chosen)]


def lasso(message: Message) -> tuple[Any, Any, float]:
    """A, b and λ of min ½‖Ax − b‖² + λ‖x‖₁."""
    extras = any(message[name] for name in ("l2", "group", "nonnegative", "intercept"))
    if message["loss"] != "squares" or not message["l1"] or extras:
        raise UnsuitedError("this adapter takes only the lasso without an intercept")
    return matrix(message["features"]), vector(message["targets"]), float(message["l1"])


def serve(takes: str, load: Callable[[Message], Solve]) -> None:
    solve = None
    for line in sys.stdin:
        request = json.loads(line)
        reply: Message = {}
        if request["call"] == "describe":
            reply = {"takes": takes}
        elif request["call"] == "load":
            try:
                solve = load(request)
            except UnsuitedError as reason:
                reply = {"skip": str(reason)}
        elif solve is not None:
            reply = solve(request["tolerance"], request["time_limit"])
        print(json.dumps(reply, default=lambda array: array.tolist()), flush=True)
