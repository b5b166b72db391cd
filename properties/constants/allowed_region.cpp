#include <firmly/properties/constants/allowed_region.hpp>
#include <firmly/theory/operator_view.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace firmly::detail {
namespace {

/// Every class here is a half plane Re z ≥ c, or a disc that is given by the two ends of its diameter on the
/// real axis.
struct Confinement {
  std::optional<double> least_real_part;
  std::vector<std::pair<double, double>> diameters;
};

Confinement confinement_of(const Description& subject, double step) {
  const OperatorView view = view_as_operator(subject);
  Confinement found;
  if (!view.forward) {
    // z ↦ 1/(1 + tz) takes Re z ≥ μ to the disc on [0, 1/(1 + tμ)], and the disc on [0, 1/β] to that on [1/(1
    // + t/β), 1].
    if (view.monotone) found.diameters.emplace_back(0, 1 / (1 + step * view.strongly_monotone));
    if (view.cocoercive) found.diameters.emplace_back(1 / (1 + step / *view.cocoercive), 1);
    return found;
  }
  if (view.monotone) found.least_real_part = view.strongly_monotone;
  if (view.lipschitz) found.diameters.emplace_back(-*view.lipschitz, *view.lipschitz);
  if (view.cocoercive > 0)
    found.diameters.emplace_back(view.is_subdifferential ? view.strongly_monotone : 0, 1 / *view.cocoercive);
  if (const auto theta = subject.claims.averaged) found.diameters.emplace_back(1 - 2 * *theta, 1);
  return found;
}

}  // namespace

void outline_allowed_region(const Description& subject, double step, double far, Profile& profile) {
  const auto [least_real_part, diameters] = confinement_of(subject, step);
  if (!least_real_part && diameters.empty()) return;
  double left = least_real_part.value_or(-std::numeric_limits<double>::infinity());
  double right = diameters.empty() ? left + far : std::numeric_limits<double>::infinity();
  for (const auto& [from, to] : diameters) {
    left = std::max(left, from);
    right = std::min(right, to);
  }
  if (!(left <= right) || !std::isfinite(right - left)) return;

  const auto add = [&](double real, double imaginary) {
    profile.region_real.push_back(real);
    profile.region_imaginary.push_back(imaginary);
  };
  add(left, 0);
  const int segments = diameters.empty() ? 1 : 32;
  for (int i = 0; i <= segments; ++i) {
    const double real = left + (right - left) * (1 - std::cos(std::numbers::pi * i / segments)) / 2;
    double height = diameters.empty() ? far : std::numeric_limits<double>::infinity();
    for (const auto& [from, to] : diameters)
      height = std::min(height, std::sqrt(std::max((real - from) * (to - real), 0.0)));
    add(real, height);
  }
  add(right, 0);
}

}  // namespace firmly::detail
