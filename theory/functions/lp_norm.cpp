#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/root.hpp>
#include <firmly/theory/functions/scalar_equations.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

double power_norm(ConstVectorRef x, double power) {
  const double largest = x.lpNorm<Eigen::Infinity>();
  if (!(largest > 0 && largest < infinity)) return largest;
  double sum = 0;
  for (const double entry : x) sum += std::pow(std::abs(entry) / largest, power);
  return largest * std::pow(sum, 1 / power);
}

/// The s ≥ 0 with linear·s + curved·sᵉ = total, for e ≥ 1. The start is at most twice the root.
double solve_power_sum(double linear, double curved, double exponent, double total) {
  if (total == 0) return 0;
  return descend_to_root(std::min(total / linear, std::pow(total / curved, 1 / exponent)), [=](double s) {
    const double rate = curved * std::pow(s, exponent - 1);
    return ((linear + rate) * s - total) / (linear + exponent * rate);
  });
}

/// Splits x into the prox of r‖·‖ₚ and the nearest point of the dual ball of radius r, for 1 < p < ∞.
/// With N the norm of the prox, |x| = Nv + ru for unit vectors of the two norms, of which one is a power of
/// the other. So N is the root of one equation, whose terms each solve a scalar one.
struct DualNorms {
  double p;
  double q;

  double greater() const { return std::max(p, q); }

  /// Writes the unit vector of the greater power, and returns N. x must lie outside the dual ball.
  double split(ConstVectorRef x, double radius, VectorRef unit) const {
    const auto excess = [&](double length) {
      for (Index i = 0; i < x.size(); ++i)
        unit[i] =
            solve_power_sum(p > q ? length : radius, p > q ? radius : length, greater() - 1, std::abs(x[i]));
      const double gap = 1 - 1 / power_norm(unit, greater());
      return std::abs(gap) <= 2 * ulp ? 0 : gap;
    };
    const double whole = power_norm(x, p);
    const double most_lost = radius * std::pow(static_cast<double>(x.size()), std::max(1 / p - 1 / q, 0.0));
    const double length = find_root(std::cref(excess), std::max(whole - most_lost, 0.0), whole);
    excess(length);
    return length;
  }

  void prox(ConstVectorRef x, double radius, VectorRef out) const {
    if (power_norm(x, q) <= radius) {
      out.setZero();
      return;
    }
    const double length = split(x, radius, out);
    for (Index i = 0; i < x.size(); ++i)
      out[i] = std::copysign(p > q ? length * out[i] : std::abs(x[i]) - radius * out[i], x[i]);
  }

  void project(ConstVectorRef y, double radius, VectorRef out) const {
    if (power_norm(y, q) <= radius) {
      out = y;
      return;
    }
    split(y, radius, out);
    for (Index i = 0; i < y.size(); ++i)
      out[i] = std::copysign(p > q ? std::pow(out[i], p - 1) : out[i], y[i]);
    out *= radius / power_norm(out, q);
  }
};

Function curved_lp_norm(double power, double weight) {
  const DualNorms norms{power, power / (power - 1)};
  const double amplification = std::max(norms.greater() / 4, 1.0);  // of rounding, by the greater power
  Accuracy accuracy = closed_form();
  accuracy.relative *= amplification;
  return make_function({
      .value = [=](ConstVectorRef x) { return weight * power_norm(x, power); },
      .prox = [=](ConstVectorRef x, double step, VectorRef out) { norms.prox(x, step * weight, out); },
      .subgradient =
          [=](ConstVectorRef x, VectorRef out) {
            const double length = power_norm(x, power);
            for (Index i = 0; i < x.size(); ++i)
              out[i] =
                  x[i] == 0 ? 0 : std::copysign(weight * std::pow(std::abs(x[i]) / length, power - 1), x[i]);
          },
      .conjugate_value =
          [=](ConstVectorRef y) {
            return zero_if(power_norm(y, norms.q) <= weight + membership_slack(amplification * weight));
          },
      .conjugate_prox = [=](ConstVectorRef y, double /*step*/,
                            VectorRef out) { norms.project(y, weight, out); },
      .accuracy = accuracy,
  });
}

Function unnamed_lp_norm(double power, double weight) {
  if (power == 1 || weight == 0) return l1_norm(weight);
  if (power == 2) return l2_norm(weight);
  return power == infinity ? linf_norm(weight) : curved_lp_norm(power, weight);
}

}  // namespace

Function lp_norm(double power, double weight) {
  require(power >= 1, "lp-norm: power must be at least 1; got {}", power);
  require_nonnegative("lp-norm", "weight", weight);
  const Function f = unnamed_lp_norm(power, weight);
  Description description = f.description();
  description.name = "lp-norm";
  return Function(f.described_as(std::move(description)));
}

namespace detail {
Entry lp_norm_entry() {
  return {.name = "lp-norm",
          .formula = "f(x) = w(Σ |xᵢ|ᵖ)^(1/p)",
          .parameters = {{"power", "p, from 1 to inf", 2}, {"weight", "w ≥ 0", 1}},
          .draw =
              [](Source& source, Index) {
                static constexpr std::array round{1.0, 1.25, 1.5, 2.0, 3.0, 4.0, infinity};
                const double power =
                    source.chance(0.6) ? source.pick(round) : 1 + source.log_uniform(0.05, 20);
                return Parameters{{"power", power}, {"weight", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject {
            return lp_norm(given.number("power"), given.number("weight"));
          }};
}
}  // namespace detail

}  // namespace firmly
