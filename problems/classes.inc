// The registry: FIRMLY_CLASSES(x) lists what detail::x_classes() returns.

// Regression and classification.
FIRMLY_CLASSES(linear_model)

// Linear and quadratic programs.
FIRMLY_CLASSES(program)

// Signals, allocations, games and matrices.
