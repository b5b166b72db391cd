#include <firmly/theory/functions/isotonic.hpp>

#include <algorithm>

namespace firmly::detail {

void isotonic_regression(ConstVectorRef x, VectorRef out, IsotonicScratch& scratch) {
  auto& pools = scratch.pools;
  pools.clear();
  pools.reserve(static_cast<std::size_t>(x.size()));
  for (const double entry : x) {
    IsotonicScratch::Pool last{entry, 1};
    while (!pools.empty() && pools.back().mean > last.mean) {
      const auto [mean, size] = pools.back();
      pools.pop_back();
      const double share = static_cast<double>(last.size) / static_cast<double>(last.size + size);
      last = {mean + share * (last.mean - mean), last.size + size};
    }
    pools.push_back(last);
  }
  double* next = out.data();
  for (const auto& [mean, size] : pools) next = std::fill_n(next, size, mean);
}

}  // namespace firmly::detail
