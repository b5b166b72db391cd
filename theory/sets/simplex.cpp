#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/simplex_projection.hpp>

namespace firmly {
using namespace detail;

// p = (x − τ)₊, where τ is the greatest of (Σ x over S − total)/|S| over all subsets S. So any subset gives a
// lower bound on τ, and entries at or below it can be dropped. One pass filters with a running bound, as in
// Condat's algorithm, and Michelot's iteration finishes on what is left.
void detail::project_on_simplex(ConstVectorRef x, double total, VectorRef out) {
  // Measured from the greatest entry, the survivors are at most `total` in size, so nothing cancels.
  const double top = x.maxCoeff();
  double level = -total;
  double sum = 0;
  Index kept = 0;
  for (const double entry : x) {
    if (entry - top <= level) continue;
    sum += out[kept++] = entry - top;
    level = std::max(level, (sum - total) / static_cast<double>(kept));
  }
  for (Index before = 0; kept != before && kept > 0;) {
    before = kept;
    level = (out.head(kept).sum() - total) / static_cast<double>(kept);
    kept = std::remove_if(out.data(), out.data() + kept, [level](double entry) { return entry <= level; }) -
           out.data();
  }
  // The rounding of τ enters the sum once for each survivor, and once for each entry that ties with τ and was
  // dropped. Newton's steps on the result take it out again.
  const auto above = (x.array() - top) - level;
  out = (above <= 0).select(0, above);
  for (int pass = 0; pass < 4; ++pass) {
    const double excess = out.sum() - total;
    if (!(std::abs(excess) > 4 * ulp * total)) break;
    const double correction = excess / static_cast<double>((out.array() > 0).count());
    out = (out.array() > 0).select((out.array() - correction).max(0), 0);
  }
}

Set simplex(double total) {
  require_positive("simplex", "total", total);
  return make_set({
      .name = "simplex",
      .project = [total](ConstVectorRef x, VectorRef out) { project_on_simplex(x, total, out); },
      .contains =
          [total](ConstVectorRef x) {
            return x.cwiseMin(0).norm() + std::abs(x.sum() - total) <= membership_slack(total);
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
