"""OSQP with its default settings, timed by its own clock, which covers its set-up."""

# mypy: disable-error-code="import-not-found, import-untyped"

import numpy as np
import osqp
from serving import Message, Solve, program, selection, serve


def load(message: Message) -> Solve:
    data = program(message)
    kept = selection(np.isfinite(data.lower) | np.isfinite(data.upper))
    constraints = (kept @ data.constraints).tocsc()

    def solve(tolerance: float, time_limit: float) -> Message:
        solver = osqp.OSQP()
        solver.setup(
            data.upper_hessian,
            data.cost,
            constraints,
            kept @ data.lower,
            kept @ data.upper,
            eps_abs=tolerance,
            eps_rel=tolerance,
            eps_prim_inf=tolerance,
            eps_dual_inf=tolerance,
            max_iter=2**31 - 1,
            time_limit=time_limit,
            verbose=False,
        )
        result = solver.solve(raise_error=False)
        cost = {"seconds": result.info.run_time, "iterations": result.info.iter}
        rays = solver._solver.solution  # The result of this release leaves them out.
        if result.info.status == "primal infeasible":
            return {"status": "infeasible", "certificate": kept.T @ rays.prim_inf_cert, **cost}
        if result.info.status == "dual infeasible":
            return {"status": "unbounded", "certificate": rays.dual_inf_cert, **cost}
        return {"x": result.x, "multipliers": kept.T @ result.y, **cost}

    return solve


if __name__ == "__main__":
    serve("quadratic-program", load)
