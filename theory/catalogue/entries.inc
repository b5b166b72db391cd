// The registry: FIRMLY_ENTRY(x) lists what detail::x_entry() returns.

FIRMLY_ENTRY(l1_norm)
FIRMLY_ENTRY(l2_norm)
FIRMLY_ENTRY(squared_l2_norm)
FIRMLY_ENTRY(huber)
FIRMLY_ENTRY(least_squares)
FIRMLY_ENTRY(exponential)

FIRMLY_ENTRY(box)
FIRMLY_ENTRY(l2_ball)
FIRMLY_ENTRY(simplex)
FIRMLY_ENTRY(halfspace)

FIRMLY_ENTRY(affine_operator)
FIRMLY_ENTRY(skew)
