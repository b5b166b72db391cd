#include <firmly/benchmarks/condat.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace firmly::detail {
namespace {

/// The τ at which Σ (yᵢ − τ)₊ = total, for yᵢ = read(xᵢ). The candidates lie in list[first, end), and those
/// that were set aside lie before them. `level` is always (Σ candidates − total)/their number.
template <class Read>
double condat_level(std::span<const double> x, double total, double* list, Read read) {
  std::ptrdiff_t first = 0;
  std::ptrdiff_t end = 1;
  list[0] = read(x[0]);
  double level = list[0] - total;
  for (const double entry : x.subspan(1)) {
    const double y = read(entry);
    if (y <= level) continue;
    list[end++] = y;
    level += (y - level) / static_cast<double>(end - first);
    if (level <= y - total) {  // y alone gives a better bound.
      level = y - total;
      first = end - 1;
    }
  }
  for (std::ptrdiff_t aside = first - 1; aside >= 0; --aside) {
    const double y = list[aside];
    if (y <= level) continue;
    list[--first] = y;
    level += (y - level) / static_cast<double>(end - first);
  }
  for (std::ptrdiff_t before = 0; end != before;) {
    before = end;
    end = first;
    for (std::ptrdiff_t i = first; i < before; ++i) {
      const double y = list[i];
      if (y > level) {
        list[end++] = y;
      } else {
        level += (level - y) / static_cast<double>(end - first + before - i - 1);
      }
    }
  }
  return level;
}

}  // namespace

void condat_simplex(std::span<const double> x, double total, std::span<double> scratch,
                    std::span<double> out) {
  if (x.empty()) return;
  const double level = condat_level(x, total, scratch.data(), [](double entry) { return entry; });
  // Written so that it compiles to no branch.
  for (std::size_t i = 0; i < x.size(); ++i) out[i] = x[i] - std::min(x[i], level);
}

void condat_l1_ball(std::span<const double> x, double radius, std::span<double> scratch,
                    std::span<double> out) {
  if (x.empty() || radius == 0) {
    std::ranges::fill(out, 0.0);
    return;
  }
  // A point inside the ball has a level of at most 0.
  const double level =
      std::max(condat_level(x, radius, scratch.data(), [](double entry) { return std::abs(entry); }), 0.0);
  for (std::size_t i = 0; i < x.size(); ++i) out[i] = x[i] - std::min(std::max(x[i], -level), level);
}

}  // namespace firmly::detail
