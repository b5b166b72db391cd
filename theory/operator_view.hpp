#pragma once

#include <firmly/theory/description.hpp>

#include <optional>

namespace firmly::detail {

/// Any subject read as an operator: a function as its subdifferential, a set as its normal cone.
/// Laws and methods go through this, so that each is written once for all kinds.
struct OperatorView {
  std::optional<Oracle> forward;            ///< gradient or apply.
  std::optional<Oracle> resolvent;          ///< prox, project or resolvent.
  std::optional<Oracle> inverse_resolvent;  ///< conjugate_prox or inverse_resolvent.
  bool monotone = false;
  bool is_subdifferential = false;
  double strongly_monotone = 0;
  std::optional<double> cocoercive;  ///< 1/L for a convex, L-smooth function (Baillon–Haddad); may be ∞.
  std::optional<double> lipschitz;
};

OperatorView view_as_operator(const Description& description);

}  // namespace firmly::detail
