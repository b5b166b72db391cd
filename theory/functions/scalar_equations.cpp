#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/wright_omega.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

double prox_of_log_barrier(double x, double c) {
  const double size = std::abs(x);
  const double radical =
      size > 1e-150 && size < 1e150 ? std::sqrt(x * x + 4 * c) : std::hypot(x, 2 * std::sqrt(c));
  return x >= 0 ? x / 2 + radical / 2 : 2 * c / (radical - x);
}

double prox_of_reciprocal(double x, double c) {
  const double start =
      x >= 0 ? x + std::min(std::cbrt(c), c / (x * x)) : std::min(std::sqrt(c / -x), std::cbrt(c));
  return descend_to_root(start, [=](double p) { return (p * (p - x) - c / p) / (3 * p - 2 * x); });
}

double prox_of_root(double x, double c) {
  const double start = x >= 0 ? std::sqrt(x) + std::cbrt(c) : std::min(c / -x, std::cbrt(c));
  const double root =
      descend_to_root(start, [=](double r) { return (r * (r * r - x) - c) / (3 * r * r - x); });
  return root * root;
}

double prox_of_exp(double x, double c) {
  // w = x − p solves w + ln w = x + ln c. For a large w the difference x − w cancels, and ln(w/c) does not.
  const double w = wright_omega(x + std::log(c));
  return w > 1 ? std::log(w / c) : x - w;
}

}  // namespace firmly::detail
