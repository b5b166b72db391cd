#include <firmly/theory/functions/separable.hpp>
#include <firmly/theory/functions/simplex_membership.hpp>
#include <firmly/theory/functions/wright_omega.hpp>

namespace firmly {
using namespace detail;
namespace {

/// Writes exp(xᵢ − max x), and returns their sum.
double shifted_exponentials(ConstVectorRef x, VectorRef out) {
  const double top = x.maxCoeff();
  for (Index i = 0; i < x.size(); ++i) out[i] = std::exp(x[i] - top);
  return out.sum();
}

/// The w > 0 with wᵢ + ln wᵢ = xᵢ/scale + c and Σ wᵢ = total. The sum is convex in c, so Newton's method
/// falls to it from the c at which the greatest entry alone has the total, or n mean entries do.
void share_by_omega(ConstVectorRef x, double scale, double total, VectorRef out) {
  const double top = x.maxCoeff();
  const double share = total / static_cast<double>(x.size());
  double shift =
      std::min(total + std::log(total), share + std::log(share) + (top - x.array()).mean() / scale);
  double correction = 0;
  for (int iteration = 0; iteration < 200; ++iteration) {
    kernels::apply(formulas::shifted_omega, {.step = scale, .constant = shift, .a = &top}, as_span(x),
                   as_output_span(out),
                   [&](std::size_t i) { out.data()[i] = wright_omega((x.data()[i] - top) / scale + shift); });
    correction = (out.sum() - total) / (out.array() / (1 + out.array())).sum();
    if (!(std::abs(correction) > 1e-8 + 16 * ulp * std::abs(shift))) break;
    shift -= correction;
  }
  // The last step is so short that it is linear.
  out.array() -= correction * out.array() / (1 + out.array());
}

}  // namespace

Function log_sum_exp() {
  return make_function({
      .name = "log-sum-exp",
      .value =
          [terms = Vector()](ConstVectorRef x) mutable {
            terms.resize(x.size());
            return x.maxCoeff() + std::log(shifted_exponentials(x, terms));
          },
      .prox =
          [](ConstVectorRef x, double step, VectorRef out) {
            share_by_omega(x, 1, step, out);  // x − p = t·softmax(p)
            out = x - out;
          },
      .gradient = [](ConstVectorRef x, VectorRef out) { out /= shifted_exponentials(x, out); },
      .conjugate_value =
          [](ConstVectorRef y) {
            double sum = zero_if(is_distribution(y));
            for (const double entry : y) sum += entropy_term(std::max(entry, 0.0));
            return sum;
          },
      .conjugate_prox =
          [](ConstVectorRef y, double step, VectorRef out) {
            share_by_omega(y, step, 1 / step, out);  // q + t ln q = y + c
            out /= out.sum();
          },
      .claims = {.smooth = 0.5},
      .accuracy = closed_form(1),
  });
}

namespace detail {
Entry log_sum_exp_entry() {
  return {.name = "log-sum-exp", .formula = "f(x) = ln Σ exp(xᵢ)", .make = [](const Arguments&) -> Subject {
            return log_sum_exp();
          }};
}
}  // namespace detail

}  // namespace firmly
