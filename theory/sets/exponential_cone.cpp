#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions/root.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

bool in_exponential_cone(double x, double y, double z) {
  return y > 0 ? y * std::exp(x / y) <= z : y == 0 && x <= 0 && z >= 0;
}

bool in_exponential_polar(double x, double y, double z) {
  return x > 0 ? x * std::exp(y / x - 1) <= -z : x == 0 && y <= 0 && z <= 0;
}

/// The curved boundary is made of the rays a(ρ) = (ρ, 1, exp ρ), with normals n(ρ) = (1, 1 − ρ, −exp −ρ).
/// This is the ρ at which (x, y, z) = s·a + d·n. The first two coordinates give s and d for any ρ, and the
/// third then leaves a mismatch that grows with ρ between `low` and `high`, where s and d are positive.
double exponential_ray(double x, double y, double z, double low, double high) {
  const auto mismatch = [&](double rho) {
    const double growth = std::exp(rho);
    const double weight = rho * rho - rho + 1;
    const double rise = ((rho - 1) * x + y) * growth / weight;
    const double fall = (x - rho * y) / growth / weight;
    // A mismatch within the rounding of its terms is a root, which ends the search.
    return std::abs(rise - fall - z) <= ulp * (std::abs(rise) + std::abs(fall)) ? 0 : rise - fall - z;
  };
  // Interpolation is slow on an exponential over a long interval, so strides that double first shorten it.
  double near = std::clamp(0.0, low, high);
  const bool upward = mismatch(near) < 0;
  for (int stride = 1; near != (upward ? high : low); stride *= 2) {
    const double far = std::clamp(near + (upward ? stride : -stride), low, high);
    if ((mismatch(far) < 0) != upward)
      return find_root(std::cref(mismatch), std::min(near, far), std::max(near, far));
    near = far;
  }
  return near;
}

void project_on_exponential_cone(ConstVectorRef v, VectorRef out) {
  // Beyond ±50 in ρ the boundary is flat to within 1e-20, so the search can stop at ±60.
  constexpr double flat = 50;
  constexpr double farthest = 60;
  out = v;
  if (!v.allFinite() || in_exponential_cone(v[0], v[1], v[2])) return;
  if (in_exponential_polar(v[0], v[1], v[2])) {
    out.setZero();
    return;
  }
  const double size = v.cwiseAbs().maxCoeff();
  const double x = v[0] / size;
  const double y = v[1] / size;
  const double z = v[2] / size;
  const double low = x > 0 ? 1 - y / x : -infinity;
  const double high = y > 0 ? x / y : infinity;
  if ((x <= 0 && y <= 0) || low >= flat) {
    out[0] = std::min(v[0], 0.0);
    out[1] = 0;
    out[2] = std::max(v[2], 0.0);
  } else if (high <= -flat) {
    out[2] = v[1] * std::exp(high);
  } else {
    // Projecting on the ray, rather than reading off s, lands on the boundary and cancels nothing.
    const double least = std::max(low, -farthest);
    const double rho = exponential_ray(x, y, z, least, std::max(least, std::min(high, farthest)));
    const double growth = std::exp(rho);
    const double along = std::max(rho * x + y + growth * z, 0.0) / (rho * rho + 1 + growth * growth);
    out[0] = along * rho * size;
    out[1] = along * size;
    out[2] = along * growth * size;
  }
}

}  // namespace

Set exponential_cone() {
  // The tolerance is a small move along (−1, 1, 1), which is inside the cone as its opposite is inside the
  // polar.
  return make_set({
      .name = "exponential-cone",
      .dimension = 3,
      .project = project_on_exponential_cone,
      .contains =
          [](ConstVectorRef v) {
            const double move = membership_slack(safe_norm(v)) / 2;
            return in_exponential_cone(v[0] - move, v[1] + move, v[2] + move);
          },
      .support =
          [](ConstVectorRef v) {
            const double move = membership_slack(safe_norm(v)) / 2;
            return zero_if(in_exponential_polar(v[0] + move, v[1] - move, v[2] - move));
          },
      .claims = {.cone = true},
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry exponential_cone_entry() {
  return {.name = "exponential-cone",
          .kind = Kind::set,
          .formula = "the closure of {(x, y, z) : y > 0, y·exp(x/y) ≤ z}",
          .make = [](const Arguments& /*given*/) -> Subject { return exponential_cone(); }};
}
}  // namespace detail

}  // namespace firmly
