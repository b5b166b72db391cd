#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/kernels/scaling.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// Runs of neighbouring coordinates, each with a weight.
struct WeightedGroups {
  Coefficients size;
  Coefficients weight;

  /// Calls visit(start, count, weight, norm) for each group.
  template <class Visit>
  void each(ConstVectorRef x, Visit visit) const {
    for (Index group = 0, start = 0; start < x.size(); ++group) {
      const Index count = std::min(static_cast<Index>(size[group]), x.size() - start);
      visit(start, count, weight[group], safe_norm(x.segment(start, count)));
      start += count;
    }
  }

  /// Takes the part of each group that is within, or beyond, the ball of radius step·weight.
  void rescale(ConstVectorRef x, kernels::BallPart part, double step, VectorRef out) const {
    Index done = 0;
    if (size.is_uniform()) {
      done = static_cast<Index>(kernels::scale_short_groups(as_span(x), static_cast<std::size_t>(size[0]),
                                                            part, step * weight[0], as_output_span(out)));
    }
    const double* const from = x.data() + done;
    double* const to = out.data() + done;
    each(x.tail(x.size() - done), [&](Index start, Index count, double w, double length) {
      const double multiple = part_factor(part, length, step * w);
      if (const auto n = static_cast<std::size_t>(count); n >= 16) {
        kernels::scale({from + start, n}, multiple, {to + start, n});
        return;
      }
      for (Index i = start; i < start + count; ++i) to[i] = multiple * from[i];
    });
  }
};

Parameters draw_groups(Source& source, Index n) {
  if (source.chance(0.4))
    return {{"size", static_cast<double>(source.integer(1, 4))}, {"weight", source.positive()}};
  Vector sizes(n);
  Index groups = 0;
  for (Index left = n; left > 0; ++groups) {
    const Index count = source.integer(1, std::min<Index>(left, 5));
    sizes[groups] = static_cast<double>(count);
    left -= count;
  }
  return {{"size", Vector(sizes.head(groups))}, {"weight", source.weights(groups, true)}};
}

}  // namespace

Function group_l2_norm(const Coefficients& size, const Coefficients& weight) {
  require_positive("group-l2-norm", "size", size);
  for (const double count : size.values()) {
    require(count == std::floor(count) && count <= 1e9,
            "group-l2-norm: size must be a whole number up to 1e9; got {}", count);
  }
  require_nonnegative("group-l2-norm", "weight", weight);
  require(weight.is_uniform() || weight.dimension() == size.dimension(),
          "group-l2-norm: a vector of {} weights needs a vector of as many sizes", weight.values().size());
  const WeightedGroups groups{size, weight};
  return make_function({
      .name = "group-l2-norm",
      .dimension = size.is_uniform() ? std::nullopt : std::optional(static_cast<Index>(size.values().sum())),
      .value =
          [groups](ConstVectorRef x) {
            double sum = 0;
            groups.each(x, [&](Index, Index, double w, double length) { sum += w * length; });
            return sum;
          },
      .prox = [groups](ConstVectorRef x, double step,
                       VectorRef out) { groups.rescale(x, kernels::BallPart::beyond, step, out); },
      .subgradient =
          [groups](ConstVectorRef x, VectorRef out) {
            groups.each(x, [&](Index start, Index count, double w, double length) {
              for (Index i = start; i < start + count; ++i) out[i] = length == 0 ? 0 : w * (x[i] / length);
            });
          },
      .conjugate_value =
          [groups](ConstVectorRef y) {
            double sum = 0;
            groups.each(y, [&](Index, Index, double w, double length) {
              sum += zero_if(length <= w + membership_slack(w));
            });
            return sum;
          },
      .conjugate_prox = [groups](ConstVectorRef y, double /*step*/,
                                 VectorRef out) { groups.rescale(y, kernels::BallPart::within, 1, out); },
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry group_l2_norm_entry() {
  return {
      .name = "group-l2-norm",
      .formula = "f(x) = Σ wₖ‖xₖ‖₂, over groups xₖ of neighbouring coordinates",
      .parameters = {{"size", "the size of every group (the last may be shorter), or a vector of sizes", 2},
                     {"weight", "w ≥ 0, a number, or a vector like that of the sizes", 1}},
      .draw = draw_groups,
      .make = [](const Arguments& given) -> Subject {
        return group_l2_norm(given.coefficients("size"), given.coefficients("weight"));
      }};
}
}  // namespace detail

}  // namespace firmly
