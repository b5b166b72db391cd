#pragma once

#include <firmly/solvers/models/local_quadratic.hpp>

#include <functional>

namespace firmly::detail {

/// Neighbouring unknowns that bear weight·‖·‖₂ together. For one unknown that is weight·|·|.
struct PenaltyBlock {
  Index first = 0;
  Index size = 1;
  double weight = 0;
  bool nonnegative = false;  ///< Only for one unknown.

  bool has_kink() const { return weight > 0 || nonnegative; }
};

/// The penalty at `to` less that at `from`, without cancellation.
double penalty_change(const std::vector<PenaltyBlock>& blocks, const Vector& from, const Vector& to);

struct StepEffort {
  Index gradient_steps = 0;  ///< The most conjugate gradients for one face.
  double reduction = 0;      ///< Of the slope on a face, at which they stop.
  /// Is called after each pass over the unknowns, and says whether to go on.
  std::function<bool()> proceed{};
};

/// About the z that minimises quadratic(z − start) + penalty(z). Coordinate descent finds which blocks are
/// not zero, and Newton steps on those take away the ill conditioning. Each step goes downhill.
Vector penalised_step(LocalQuadratic& quadratic, const std::vector<PenaltyBlock>& blocks, Vector start,
                      const StepEffort& effort);

}  // namespace firmly::detail
