#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/sets.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

void keep_largest_entries(ConstVectorRef x, Index count, VectorRef out) {
  if (count >= x.size() || x.hasNaN()) {
    out = x;
    return;
  }
  out = -x.cwiseAbs();
  constexpr Index most_for_a_heap = 16;
  if (count < most_for_a_heap) {
    std::partial_sort(out.data(), out.data() + count + 1, out.data() + out.size());
  } else {
    std::nth_element(out.data(), out.data() + count, out.data() + out.size());
  }
  const double cut = -out[count];
  // The places that larger entries leave go to the first of those at the cut.
  Index i = 0;
  for (Index ties = (out.head(count).array() == -cut).count(); ties > 0; ++i) {
    ties -= std::abs(x[i]) == cut ? 1 : 0;
    out[i] = std::abs(x[i]) >= cut ? x[i] : 0;
  }
  for (; i < x.size(); ++i) out[i] = std::abs(x[i]) > cut ? x[i] : 0;
}

}  // namespace

Set sparse_set(Index count) {
  require(count >= 0, "sparse-set: count must not be negative; got {}", count);
  return make_set({
      .name = "sparse-set",
      .project = [count](ConstVectorRef x, VectorRef out) { keep_largest_entries(x, count, out); },
      .contains = [count](ConstVectorRef x) { return (x.array() != 0).count() <= count; },
      .support = [count](ConstVectorRef y) { return zero_if(count == 0 || y.isZero(0)); },
      .claims = {.convex = false, .cone = true},
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry sparse_set_entry() {
  return {.name = "sparse-set",
          .kind = Kind::set,
          .formula = "{x : at most k entries are not zero}, which is not convex",
          .parameters = {{"count", "k ≥ 0, a whole number", 1}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"count", static_cast<double>(source.integer(0, n))}};
              },
          .make = [](const Arguments& given) -> Subject { return sparse_set(given.count("count")); }};
}
}  // namespace detail

}  // namespace firmly
