#include <firmly/theory/kernels/columns.hpp>
#include <firmly/theory/kernels/targets.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "firmly/theory/kernels/columns_simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace firmly::detail::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Calls work(tag, i) on whole vectors, then on pairs, then on a last entry.
template <class Work>
HWY_INLINE void along_column(std::size_t n, const Work& work) {
  const hn::ScalableTag<double> wide;
  const hn::CappedTag<double, 2> pair;
  std::size_t i = 0;
  for (; i + hn::Lanes(wide) <= n; i += hn::Lanes(wide)) work(wide, i);
  for (; i + hn::Lanes(pair) <= n; i += hn::Lanes(pair)) work(pair, i);
  if (i < n) work(hn::CappedTag<double, 1>(), i);
}

void add_column_entries(double factor, const double* x, double* y, std::size_t n) {
  along_column(n, [=](auto tag, std::size_t i) HWY_ATTR {
    const auto multiple = hn::Mul(hn::Set(tag, factor), hn::LoadU(tag, x + i));
    hn::StoreU(hn::Add(hn::LoadU(tag, y + i), multiple), tag, y + i);
  });
}

void rotate_column_entries(double cosine, double sine, double* x, double* y, std::size_t n) {
  along_column(n, [=](auto tag, std::size_t i) HWY_ATTR {
    const auto c = hn::Set(tag, cosine);
    const auto s = hn::Set(tag, sine);
    const auto first = hn::LoadU(tag, x + i);
    const auto second = hn::LoadU(tag, y + i);
    hn::StoreU(hn::Add(hn::Mul(c, first), hn::Mul(s, second)), tag, x + i);
    hn::StoreU(hn::Sub(hn::Mul(c, second), hn::Mul(s, first)), tag, y + i);
  });
}

}  // namespace firmly::detail::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace firmly::detail::kernels {

HWY_EXPORT(add_column_entries);
HWY_EXPORT(rotate_column_entries);

void add_multiple_of_column(double factor, std::span<const double> x, std::span<double> y) {
  HWY_DYNAMIC_DISPATCH(add_column_entries)(factor, x.data(), y.data(), y.size());
}

void rotate_columns(double cosine, double sine, std::span<double> x, std::span<double> y) {
  HWY_DYNAMIC_DISPATCH(rotate_column_entries)(cosine, sine, x.data(), y.data(), y.size());
}

}  // namespace firmly::detail::kernels
#endif
