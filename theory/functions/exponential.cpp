#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/functions/scalar_equations.hpp>
#include <firmly/theory/functions/wright_omega.hpp>

#include <cmath>

namespace firmly {
using namespace detail;

Function exponential() {
  // Eigen's exp stops at the least normal number and the greatest finite one; std::exp does not.
  static constexpr auto exp = [](double s) { return std::exp(s); };
  return make_function({
      .name = "exponential",
      .value = [](ConstVectorRef x) { return x.unaryExpr(exp).sum(); },
      .prox = [](ConstVectorRef x, double step,
                 VectorRef out) { out = x.unaryExpr([=](double s) { return prox_of_exp(s, step); }); },
      .gradient = [](ConstVectorRef x, VectorRef out) { out = x.unaryExpr(exp); },
      .conjugate_value =
          [](ConstVectorRef y) {
            return y.unaryExpr([](double s) { return s > 0 ? s * (std::log(s) - 1) : zero_if(s == 0); })
                .sum();
          },
      .conjugate_prox =
          [](ConstVectorRef y, double step, VectorRef out) {
            // q + t ln q = y, so w = q/t solves w + ln w = y/t − ln t.
            const double log_step = std::log(step);
            out = y.unaryExpr([=](double s) { return step * wright_omega(s / step - log_step); });
          },
      .accuracy = closed_form(1),
  });
}

namespace detail {
Entry exponential_entry() {
  return {.name = "exponential", .formula = "f(x) = Σ exp(xᵢ)", .make = [](const Arguments&) -> Subject {
            return exponential();
          }};
}
}  // namespace detail

}  // namespace firmly
