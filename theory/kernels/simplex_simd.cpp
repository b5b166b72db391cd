// p = (y − τ)₊, where y is x or |x|, and τ is the greatest of (Σ y over S − total)/|S| over all subsets S. So
// any subset gives a lower bound on τ, and entries at or below it can be dropped. One pass filters with a
// running bound, as Condat's algorithm does but a block at a time, and Newton's method finishes on what is
// left. All is measured from the greatest entry: the survivors are then at most `total` in size, and nothing
// cancels.

#include <firmly/theory/kernels/pieces.hpp>
#include <firmly/theory/kernels/reductions.hpp>
#include <firmly/theory/kernels/simplex.hpp>
#include <firmly/theory/kernels/targets.hpp>

#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "firmly/theory/kernels/simplex_simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace firmly::detail::kernels::HWY_NAMESPACE {
namespace {
#include <firmly/theory/kernels/partial_vectors.inc>
// The search for τ.
#include <firmly/theory/kernels/simplex_level.inc>

/// Writes the projection, and returns the sum of its sizes.
template <bool Sizes>
HWY_INLINE double write_cut(const double* x, std::size_t n, const Cut& cut, double* out) {
  const Pack top = all(cut.top);
  const Pack level = all(cut.level);
  const Pack fine = all(cut.fine);
  const Pack noise = all(cut.noise);
  return add_carefully(n, [=](std::size_t i, std::size_t count) FIRMLY_STEP {
    const Pack above = hn::Sub(hn::Sub(hn::Sub(heights<Sizes>(x + i, count), top), level), fine);
    const Pack size = hn::IfThenZeroElse(hn::Le(above, noise), above);
    __builtin_prefetch(out + i + entries_ahead, 1);
    store_first(Sizes ? hn::CopySignToAbs(size, load_first(x + i, count)) : size, out + i, count);
    return size;
  });
}

template <bool Sizes>
HWY_NOINLINE double write_long_cut(std::span<const double> x, Cut cut, double* out) {
  const auto part = [&](std::size_t first, std::size_t count) HWY_ATTR {
    return static_cast<long double>(write_cut<Sizes>(x.data() + first, count, cut, out + first));
  };
  return static_cast<double>(merge_pieces(x.size(), part, std::plus()));
}

/// The rounding of τ enters the sum once for each survivor. Newton's steps on the result take it out again.
HWY_NOINLINE void mend_sum(std::span<double> p, double sum, double total) {
  if (std::isnan(sum)) {
    std::ranges::fill(p, sum);
    return;
  }
  double* const data = p.data();
  for (int pass = 0; pass < 8 && std::abs(sum - total) > 4 * epsilon * total; ++pass) {
    const std::size_t survivors = excess_over<true>(data, p.size(), 0, 0).count;
    const Pack correction = all((sum - total) / static_cast<double>(survivors));
    sum = add_carefully(p.size(), [=](std::size_t i, std::size_t count) FIRMLY_STEP {
      const Pack entries = load_first(data + i, count);
      const Pack less = hn::Max(hn::Sub(hn::Abs(entries), correction), hn::Zero(wide));
      const Pack size = hn::IfThenZeroElse(hn::Eq(entries, hn::Zero(wide)), less);
      store_first(hn::CopySignToAbs(size, entries), data + i, count);
      return size;
    });
  }
}

template <bool Sizes>
HWY_INLINE void project(std::span<const double> x, double total, double* out) {
  const Cut cut = find_cut<Sizes>(x, total, out);
  if (cut.inside) {
    std::ranges::copy(x, out);
    return;
  }
  const double sum = x.size() <= short_list ? write_cut<Sizes>(x.data(), x.size(), cut, out)
                                            : write_long_cut<Sizes>(x, cut, out);
  if (!(std::abs(sum - total) <= 4 * epsilon * total)) mend_sum({out, x.size()}, sum, total);
}

void cut_entries(std::span<const double> x, double total, double* out) { project<false>(x, total, out); }
void cut_sizes(std::span<const double> x, double total, double* out) { project<true>(x, total, out); }

double level_of(std::span<const double> x, double total, bool sizes, double* scratch) {
  const Cut cut = sizes ? find_cut<true>(x, total, scratch) : find_cut<false>(x, total, scratch);
  return cut.inside ? 0 : (cut.top + cut.level) + cut.fine;
}

}  // namespace
}  // namespace firmly::detail::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace firmly::detail::kernels {

HWY_EXPORT(cut_entries);
HWY_EXPORT(cut_sizes);
HWY_EXPORT(level_of);

void project_on_simplex(std::span<const double> x, double total, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(cut_entries)(x, total, out.data());
}

void project_on_l1_ball(std::span<const double> x, double radius, std::span<double> out) {
  if (radius == 0) {
    std::ranges::fill(out, 0 * largest_size(x));
    return;
  }
  HWY_DYNAMIC_DISPATCH(cut_sizes)(x, radius, out.data());
}

double simplex_level(std::span<const double> x, double total, std::span<double> scratch) {
  return HWY_DYNAMIC_DISPATCH(level_of)(x, total, false, scratch.data());
}

double l1_ball_level(std::span<const double> x, double radius, std::span<double> scratch) {
  if (radius == 0) return largest_size(x);
  return std::max(HWY_DYNAMIC_DISPATCH(level_of)(x, radius, true, scratch.data()), 0.0);
}

}  // namespace firmly::detail::kernels
#endif
