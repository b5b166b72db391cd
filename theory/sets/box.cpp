#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/kernels/formulas.hpp>
#include <firmly/theory/sets.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// The ends of the intervals: one pair for all entries, or a pair for each.
struct BoxEnds {
  Vector low, high;

  Index at(Index i) const { return low.size() == 1 ? 0 : i; }

  void on_range(Index first, std::span<const double> x, std::span<double> out) const {
    const kernels::FormulaTerms ends{
        .a = low.data() + at(first), .b = high.data() + at(first), .per_entry = low.size() > 1};
    kernels::apply(kernels::formulas::box_projection, ends, x, out, [](std::size_t /*never*/) {});
  }

  void plainly(Index i, std::span<const double> x, std::span<double> out) const {
    for (std::size_t k = 0; k < x.size(); ++k, ++i) out[k] = std::clamp(x[k], low[at(i)], high[at(i)]);
  }
};

}  // namespace

Set box(const Coefficients& lower, const Coefficients& upper) {
  const auto dimension = common_dimension("box", lower.dimension(), upper.dimension());
  const Index n = dimension.value_or(1);
  bool cone = true;
  for (Index i = 0; i < n; ++i) {
    require(lower[i] <= upper[i] && lower[i] < infinity && upper[i] > -infinity,
            "box: lower ≤ upper must hold, with a number between them; got {} and {}", lower[i], upper[i]);
    cone = cone && (lower[i] == 0 || std::isinf(lower[i])) && (upper[i] == 0 || std::isinf(upper[i]));
  }
  const auto ends = std::make_shared<const BoxEnds>(BoxEnds{lower.array(n), upper.array(n)});
  const Set whole = make_set({
      .name = "box",
      .dimension = dimension,
      .project = [ends](ConstVectorRef x,
                        VectorRef out) { ends->plainly(0, as_span(x), as_output_span(out)); },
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
  return Set(with_ranges(
      whole,
      {.on_range = [ends](Oracle, Index first, auto x, double, auto out) { ends->on_range(first, x, out); },
       .plainly = [ends](Oracle, Index first, auto x, double, auto out) { ends->plainly(first, x, out); }}));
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
