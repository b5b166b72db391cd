#include <firmly/theory/maps/map_claims.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// √(1 − 2tμ + t²L²), raised so that neither cancellation nor the rounding of μ and L can make it too small.
double forward_contraction(double step, double modulus, double lipschitz) {
  const double square = 1 + step * lipschitz * step * lipschitz;
  return std::sqrt(std::max(square - 2 * step * modulus, 0.0) + 16 * ulp * square);
}

}  // namespace

MapConstants forward_constants(const OperatorView& a, double step) {
  MapConstants constants;
  if (a.lipschitz) {
    constants.lipschitz =
        a.monotone ? forward_contraction(step, a.strongly_monotone, *a.lipschitz) : 1 + step * *a.lipschitz;
  }
  if (a.cocoercive && step <= 2 * *a.cocoercive) {
    constants.averaged = step / (2 * *a.cocoercive);
    // ‖Tx − Ty‖² ≤ ‖x − y‖² − t(2 − t/β)⟨Ax − Ay, x − y⟩.
    const double square = 1 - 2 * step * a.strongly_monotone * (1 - constants.averaged);
    constants.lipschitz = std::min(constants.lipschitz, std::sqrt(std::max(square, 0.0) + 16 * ulp));
  }
  return constants;
}

MapConstants backward_constants(const OperatorView& a, double step, bool reflected) {
  const double modulus = a.strongly_monotone;
  MapConstants constants{.averaged = reflected ? 1 : 0.5,
                         .lipschitz = reflected ? 1 : 1 / (1 + step * modulus)};
  if (reflected && a.lipschitz && modulus > 0) {
    // R takes x + tAx to x − tAx.
    const double minus = forward_contraction(step, modulus, *a.lipschitz);
    constants.lipschitz = minus / std::sqrt(minus * minus + 4 * step * modulus);
  }
  return constants;
}

}  // namespace firmly::detail
