FIRMLY_ENTRY(affine_operator)
FIRMLY_ENTRY(skew)
