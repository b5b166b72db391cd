#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions.hpp>

namespace firmly {
using namespace detail;

Function huber(double delta) {
  require_positive("huber", "delta", delta);
  return make_function({
      .name = "huber",
      .value =
          [delta](ConstVectorRef x) {
            const auto size = x.array().abs();
            return (size <= delta).select(size.square() / (2 * delta), size - delta / 2).sum();
          },
      .prox =
          [delta](ConstVectorRef x, double step, VectorRef out) {
            out = (x.array().abs() <= delta + step)
                      .select(delta / (delta + step) * x.array(), x.array() - step * x.array().sign());
          },
      .gradient = [delta](ConstVectorRef x, VectorRef out) { out = (x / delta).cwiseMax(-1).cwiseMin(1); },
      .conjugate_value =
          [delta](ConstVectorRef y) {
            return delta / 2 * y.squaredNorm() +
                   zero_if(y.lpNorm<Eigen::Infinity>() <= 1 + membership_slack(1));
          },
      .conjugate_prox = [delta](ConstVectorRef y, double step,
                                VectorRef out) { out = (y / (1 + step * delta)).cwiseMax(-1).cwiseMin(1); },
      .claims = {.smooth = 1 / delta},
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry huber_entry() {
  return {.name = "huber",
          .formula = "f(x) = Σ h(xᵢ), with h(s) = s²/2δ for |s| ≤ δ and |s| − δ/2 beyond",
          .parameters = {{"delta", "δ > 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"delta", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return huber(given.number("delta")); }};
}
}  // namespace detail

}  // namespace firmly
