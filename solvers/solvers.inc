// The registry: FIRMLY_SOLVER(x) lists what detail::x_solver() returns.

// For quadratic programs.
FIRMLY_SOLVER(newton_multipliers)

// For linear models.
FIRMLY_SOLVER(proximal_newton)

// For closed forms and total variation.
FIRMLY_SOLVER(closed_form)
FIRMLY_SOLVER(alternating_lines)

// Layers over a plain method, for any problem that it fits.
FIRMLY_SOLVER(restarted_fista)
FIRMLY_SOLVER(restarted_pdhg)
FIRMLY_SOLVER(adaptive_admm)
