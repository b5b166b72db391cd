// The registry: FIRMLY_CLASSES(x) lists what detail::x_classes() returns.

// Regression and classification.
FIRMLY_CLASSES(linear_model)

// Linear and quadratic programs.
FIRMLY_CLASSES(program)

// Signals, allocations, games and matrices.
FIRMLY_CLASSES(total_variation)
FIRMLY_CLASSES(water_filling)
FIRMLY_CLASSES(max_entropy)
FIRMLY_CLASSES(matrix_game)
FIRMLY_CLASSES(matrix_completion)
