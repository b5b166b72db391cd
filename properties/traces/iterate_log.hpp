#pragma once

#include <firmly/properties/laws/bounded.hpp>

namespace firmly::detail {

/// Iterates z₀, z₁, … of some map T, all finite, with what is known of their errors.
struct IterateLog {
  Matrix iterates;                  ///< One a column.
  std::vector<double> radii;        ///< How far each lies from the iterate that the solver held.
  std::vector<double> step_errors;  ///< How far that one lies from T of the one before; 0 for the first.
  std::optional<Point> solution{};  ///< A fixed point of T.

  std::int64_t first = 0;             ///< What the user calls the first iteration.
  std::int64_t stride = 1;            ///< The iterations between two columns.
  std::vector<std::int64_t> lines{};  ///< Where each stands in a text.
  std::string breakdown{};            ///< Why there is no next iterate, if that is a fault.

  Index size() const { return iterates.cols(); }
  double radius(Index k) const { return radii[static_cast<std::size_t>(k)]; }
  double step_error(Index k) const { return step_errors[static_cast<std::size_t>(k)]; }
  Point at(Index k) const { return Point(iterates.col(k), radius(k)); }
  std::int64_t iteration(Index k) const { return first + stride * k; }
};

}  // namespace firmly::detail
