#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/kernels/reductions.hpp>
#include <firmly/theory/kernels/simplex.hpp>
#include <firmly/theory/sets.hpp>

namespace firmly {
using namespace detail;

Set simplex(double total) {
  require_positive("simplex", "total", total);
  return make_set({
      .name = "simplex",
      .project = [total](
                     ConstVectorRef x,
                     VectorRef out) { kernels::project_on_simplex(as_span(x), total, as_output_span(out)); },
      .contains =
          [total](ConstVectorRef x) {
            return x.cwiseMin(0).norm() + std::abs(kernels::careful_sum(as_span(x)) - total) <=
                   membership_slack(total);
          },
      .support = [total](ConstVectorRef y) { return total * y.maxCoeff(); },
      .accuracy = closed_form(total),
  });
}

namespace detail {
Entry simplex_entry() {
  return {.name = "simplex",
          .kind = Kind::set,
          .formula = "{x ≥ 0 : Σ xᵢ = s}",
          .parameters = {{"total", "s > 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"total", source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return simplex(given.number("total")); }};
}
}  // namespace detail

}  // namespace firmly
