"""SCS with its default settings, timed by its own clock, which covers its set-up."""

# mypy: disable-error-code="import-not-found, import-untyped"

import numpy as np
import scs
from scipy import sparse
from serving import Message, Solve, UnsuitedError, program, selection, serve


def load(message: Message) -> Solve:
    data = program(message)
    equal = data.lower == data.upper
    above = np.isfinite(data.upper) & ~equal
    below = np.isfinite(data.lower) & ~equal
    signs = sparse.vstack([selection(equal), selection(above), -selection(below)], format="csr")
    if signs.shape[0] == 0:
        raise UnsuitedError("SCS needs a constraint")
    cone = {"z": int(equal.sum()), "l": int(above.sum() + below.sum())}
    conic = {
        "P": data.upper_hessian,
        "A": (signs @ data.constraints).tocsc().sorted_indices(),
        "b": np.concatenate([data.upper[equal], data.upper[above], -data.lower[below]]),
        "c": data.cost,
    }

    def solve(tolerance: float, time_limit: float) -> Message:
        result = scs.SCS(
            conic,
            cone,
            eps_abs=tolerance,
            eps_rel=tolerance,
            eps_infeas=min(tolerance, 1e-7),
            max_iters=2**31 - 1,
            time_limit_secs=time_limit,
            verbose=False,
        ).solve()
        info = result["info"]
        cost = {"seconds": (info["setup_time"] + info["solve_time"]) / 1000, "iterations": info["iter"]}
        if info["status"] == "infeasible":
            return {"status": "infeasible", "certificate": signs.T @ result["y"], **cost}
        if info["status"] == "unbounded":
            return {"status": "unbounded", "certificate": result["x"], **cost}
        return {"x": result["x"], "multipliers": signs.T @ result["y"], **cost}

    return solve


if __name__ == "__main__":
    serve("quadratic-program", load)
