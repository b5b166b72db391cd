#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/sets/simplex_projection.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// The sizes of the entries of the nearest point in the ℓ₁ ball. Returns the level at which x was cut.
double cut_to_l1_ball(ConstVectorRef x, double radius, Vector& sizes, VectorRef out) {
  sizes = x.cwiseAbs();
  if (sizes.sum() <= radius) {
    out = sizes;
    return 0;
  }
  if (radius > 0) {
    project_on_simplex(sizes, radius, out);
  } else {
    out.setZero();
  }
  return std::max(sizes.maxCoeff() - out.maxCoeff(), 0.0);
}

}  // namespace

Function linf_norm(double weight) {
  require_nonnegative("linf-norm", "weight", weight);
  return make_function({
      .name = "linf-norm",
      .value = [weight](ConstVectorRef x) { return weight * x.lpNorm<Eigen::Infinity>(); },
      .prox =
          [weight, sizes = Vector()](ConstVectorRef x, double step, VectorRef out) mutable {
            const double level = cut_to_l1_ball(x, step * weight, sizes, out);
            for (Index i = 0; i < x.size(); ++i) out[i] = std::clamp(x[i], -level, level);
          },
      .subgradient =
          [weight](ConstVectorRef x, VectorRef out) {
            Index largest = 0;
            out.setZero();
            if (x.cwiseAbs().maxCoeff(&largest) > 0) out[largest] = std::copysign(weight, x[largest]);
          },
      .conjugate_value =
          [weight](ConstVectorRef y) { return zero_if(y.lpNorm<1>() <= weight + membership_slack(weight)); },
      .conjugate_prox =
          [weight, sizes = Vector()](ConstVectorRef y, double /*step*/, VectorRef out) mutable {
            cut_to_l1_ball(y, weight, sizes, out);
            for (Index i = 0; i < y.size(); ++i) out[i] = std::copysign(out[i], y[i]);
          },
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry linf_norm_entry() {
  return {.name = "linf-norm",
          .formula = "f(x) = w·max |xᵢ|",
          .parameters = {{"weight", "w ≥ 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"weight", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return linf_norm(given.number("weight")); }};
}
}  // namespace detail

}  // namespace firmly
