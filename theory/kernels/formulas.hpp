#pragma once

// The formulas that have a SIMD form. Each belongs to the catalogue entry of its name, whose file has the
// scalar form: `a` is that entry's coefficient, and `constant` its other parameter.

#include <firmly/theory/kernels/elementwise.hpp>

/// These decline nothing, and agree with the scalar form to the bit on every target.
// clang-format off
#define FIRMLY_PIECEWISE_FORMULAS(EACH) \
  EACH(box_projection) EACH(l1_prox) EACH(l1_conjugate_prox) EACH(elastic_net_prox) \
  EACH(elastic_net_conjugate_prox) EACH(pinball_prox) EACH(pinball_conjugate_prox) EACH(hinge_prox) \
  EACH(hinge_conjugate_prox) EACH(squared_hinge_prox) EACH(squared_hinge_conjugate_prox) \
  EACH(squared_hinge_slope) EACH(huber_prox) EACH(huber_conjugate_prox) EACH(huber_slope) \
  EACH(square_prox) EACH(square_conjugate_prox) EACH(square_slope) EACH(linear_prox) EACH(l0_prox) \
  EACH(mcp_prox) EACH(scad_prox)
// clang-format on

/// These solve an equation. They decline entries that are not finite and terms of extreme size, and agree
/// with the scalar form to rounding. `shifted_omega` is ω((x − a)/step + constant), for Wright's ω.
// clang-format off
#define FIRMLY_SMOOTH_FORMULAS(EACH) \
  EACH(exponential_prox) EACH(exponential_conjugate_prox) EACH(negative_entropy_prox) \
  EACH(negative_entropy_conjugate_prox) EACH(relative_entropy_prox) EACH(relative_entropy_conjugate_prox) \
  EACH(logistic_prox) EACH(logistic_conjugate_prox) EACH(logistic_slope) EACH(negative_log_prox) \
  EACH(negative_log_conjugate_prox) EACH(negative_log1p_prox) EACH(negative_log1p_conjugate_prox) \
  EACH(poisson_prox) EACH(poisson_conjugate_prox) EACH(negative_sqrt_prox) \
  EACH(negative_sqrt_conjugate_prox) EACH(reciprocal_prox) EACH(reciprocal_conjugate_prox) \
  EACH(shifted_omega)
// clang-format on

namespace firmly::detail::kernels::formulas {

#define FIRMLY_DECLARE_FORMULA(name) FormulaLoop name();
FIRMLY_PIECEWISE_FORMULAS(FIRMLY_DECLARE_FORMULA)
FIRMLY_SMOOTH_FORMULAS(FIRMLY_DECLARE_FORMULA)
#undef FIRMLY_DECLARE_FORMULA

}  // namespace firmly::detail::kernels::formulas
