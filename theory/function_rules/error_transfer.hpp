#pragma once

// The accuracy of a rule, from that of its parts.
//
// A part errs by r·(floor + ‖z‖ + ‖answer‖) at its own argument z. A rule bounds these sizes by a multiple of
// its own, plus the constants that it adds, and passes the error on with some amplification. The product of
// the two factors is its gain. Doubling the result covers the few roundings of the rule itself, and the move
// of FunctionSide::settle.

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/function.hpp>

#include <vector>

namespace firmly::detail {

struct ErrorTransfer {
  double gain = 1;
  double shift = 0;       ///< The size of the constants that the rule adds.
  double drift = 0;       ///< The size of those that the step multiplies.
  double step_ratio = 1;  ///< The part's step over the rule's.
  double stretch = 1;     ///< The most by which an entry grows on its way to the part.
  double defect = 0;      ///< The rule's own relative error, where that exceeds a few ulp.
};

Accuracy transfer_accuracy(const Accuracy& part, const ErrorTransfer& transfer);

/// For a prox by Moreau's identity, y − t·prox(y/t, 1/t). The error of the inner call is multiplied by t, so
/// the two floors change places, and y/t must stay in range.
Accuracy accuracy_by_moreau(const Accuracy& part);

/// That difference carries the rounding of y however short it is. So its value is taken with the tolerance of
/// a point of this size, which covers inputs with entries up to some hundreds.
inline constexpr double moreau_shift = 64;

/// An accuracy that every part meets, on the inputs that all accept.
Accuracy joint_accuracy(const std::vector<Function>& parts);

/// An error δ in a part's argument changes its value by δ times its slope. The laws allow for that by the
/// slope of the whole, which is less where slopes cancel or an envelope hides a kink. No claim bounds a
/// slope, so a rule in which that can happen has this further gain. It serves for slopes up to some thousands
/// if the part is a closed form, whose arguments err by about one of the 64 ulp that it declares.
inline constexpr double hidden_slope = 64;

/// ‖c‖. One number for all coordinates of any dimension is counted for 1024 of them.
double coefficient_norm(const Coefficients& c, std::optional<Index> dimension);

}  // namespace firmly::detail
