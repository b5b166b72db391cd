#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/sets.hpp>

#include <cmath>

namespace firmly {
using namespace detail;

Set box(const Coefficients& lower, const Coefficients& upper) {
  const auto dimension = common_dimension("box", lower.dimension(), upper.dimension());
  const Index n = dimension.value_or(1);
  bool cone = true;
  for (Index i = 0; i < n; ++i) {
    require(lower[i] <= upper[i] && lower[i] < infinity && upper[i] > -infinity,
            "box: lower ≤ upper must hold, with a number between them; got {} and {}", lower[i], upper[i]);
    cone = cone && (lower[i] == 0 || std::isinf(lower[i])) && (upper[i] == 0 || std::isinf(upper[i]));
  }
  return make_set({
      .name = "box",
      .dimension = dimension,
      .project =
          [low = Vector(lower.array(n)), high = Vector(upper.array(n))](ConstVectorRef x, VectorRef out) {
            if (low.size() == 1) {
              kernels::clamp(as_span(x), low[0], high[0], as_output_span(out));
            } else {
              kernels::clamp(as_span(x), as_span(low), as_span(high), as_output_span(out));
            }
          },
      .contains =
          [lower, upper](ConstVectorRef x) {
            const auto slack = membership_slack(1) * x.array().abs();
            return (lower.array(x.size()) <= x.array() + slack && x.array() - slack <= upper.array(x.size()))
                .all();
          },
      .support =
          [lower, upper](ConstVectorRef y) {
            double total = 0;
            for (Index i = 0; i < y.size(); ++i) {
              if (y[i] != 0) total += y[i] * (y[i] > 0 ? upper[i] : lower[i]);
            }
            return total;
          },
      .claims = {.cone = cone},
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry box_entry() {
  return {.name = "box",
          .kind = Kind::set,
          .formula = "{x : l ≤ x ≤ u}",
          .parameters = {{"lower", "l, a number or a vector; may be -inf", -1},
                         {"upper", "u ≥ l, a number or a vector; may be inf", 1}},
          .draw =
              [](Source& source, Index n) {
                const bool uniform = source.chance(0.4);
                Vector lower = source.real_vector(uniform ? 1 : n);
                Vector upper = lower;
                for (Index i = 0; i < lower.size(); ++i) {
                  if (source.chance(0.9)) upper[i] += source.chance(0.1) ? infinity : source.positive();
                  if (source.chance(0.1)) lower[i] = -infinity;
                }
                return uniform ? Parameters{{"lower", lower[0]}, {"upper", upper[0]}}
                               : Parameters{{"lower", lower}, {"upper", upper}};
              },
          .make = [](const Arguments& given) -> Subject {
            return box(given.coefficients("lower"), given.coefficients("upper"));
          }};
}
}  // namespace detail

}  // namespace firmly
