#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct ElasticNetTerm {
  double l1;
  double l2;
  double value(double s) const { return l1 * std::abs(s) + l2 / 2 * s * s; }
  double prox(double s, double step) const {
    return (s - std::clamp(s, -step * l1, step * l1)) * (1 / (1 + step * l2));
  }
  double slope(double s) const { return l1 * sign_of(s) + l2 * s; }
  double conjugate_value(double s) const {
    const double beyond = std::max(std::abs(s) - l1, 0.0);
    return beyond * beyond / (2 * l2);
  }
  double conjugate_prox(double s, double step) const {
    const double within = std::clamp(s, -l1, l1);
    return within + l2 / (l2 + step) * (s - within);
  }
};

}  // namespace

Function elastic_net(const Coefficients& l1, double l2) {
  require_nonnegative("elastic-net", "l1", l1);
  require_positive("elastic-net", "l2", l2);
  return separable({.name = "elastic-net",
                    .coefficient = l1,
                    .claims = {.strongly_convex = l2},
                    .simd = {.prox = formulas::elastic_net_prox,
                             .conjugate_prox = formulas::elastic_net_conjugate_prox,
                             .constant = l2}},
                   [l2](double weight) {
                     return ElasticNetTerm{weight, l2};
                   });
}

namespace detail {
Entry elastic_net_entry() {
  return {.name = "elastic-net",
          .formula = "f(x) = Σ wᵢ|xᵢ| + (μ/2)‖x‖₂²",
          .parameters = {{"l1", "w ≥ 0, a number or a vector", 1}, {"l2", "μ > 0", 1}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"l1", source.weights(n, true)}, {"l2", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject {
            return elastic_net(given.coefficients("l1"), given.number("l2"));
          }};
}
}  // namespace detail

}  // namespace firmly
