#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

struct SquareTerm {
  double weight;
  double value(double s) const { return weight / 2 * s * s; }
  double prox(double s, double step) const { return 1 / (1 + step * weight) * s; }
  double slope(double s) const { return weight * s; }
  double conjugate_value(double s) const { return s * s / (2 * weight); }
  double conjugate_prox(double s, double step) const { return weight / (weight + step) * s; }
};

}  // namespace

Function squared_l2_norm(double weight) {
  require_positive("squared-l2-norm", "weight", weight);
  return separable({.name = "squared-l2-norm",
                    .coefficient = weight,
                    .differentiable = true,
                    .claims = {.smooth = weight, .strongly_convex = weight},
                    .simd = {formulas::square_prox, formulas::square_conjugate_prox, formulas::square_slope}},
                   [](double w) { return SquareTerm{w}; });
}

namespace detail {
Entry squared_l2_norm_entry() {
  return {.name = "squared-l2-norm",
          .formula = "f(x) = (w/2)‖x‖₂²",
          .parameters = {{"weight", "w > 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"weight", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return squared_l2_norm(given.number("weight")); }};
}
}  // namespace detail

}  // namespace firmly
