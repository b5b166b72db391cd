#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/targets.hpp>

#include <algorithm>
#include <cstdint>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "firmly/theory/kernels/elementwise_simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace firmly::detail::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Compares and selects, because Min and Max turn NaN into a bound, and not alike on all targets.
template <class Lanes>
HWY_INLINE Lanes clamped(Lanes x, Lanes lower, Lanes upper) {
  return hn::IfThenElse(hn::Lt(x, lower), lower, hn::IfThenElse(hn::Gt(x, upper), upper, x));
}

template <class Tag, class Rule>
HWY_INLINE void store_four(Tag tag, const Rule& rule, std::size_t first, double* data) {
#pragma GCC unroll 4
  for (std::size_t k = 0; k < 4; ++k) {
    const std::size_t i = first + k * hn::Lanes(tag);
    hn::StoreU(rule(tag, i), tag, data + i);
  }
}

/// Stores rule(tag, i) at out + i: singly until `out` is aligned, then by whole vectors, then singly again.
/// A store that straddles two cache lines costs twice as much.
template <class Rule>
HWY_INLINE void fill(const double* x, std::span<double> out, const Rule& rule) {
  const hn::ScalableTag<double> wide;
  const hn::CappedTag<double, 1> single;
  const std::size_t lanes = hn::Lanes(wide);
  const std::size_t n = out.size();
  double* const data = out.data();
  const std::size_t past = reinterpret_cast<std::uintptr_t>(data) / sizeof(double) % lanes;
  const std::size_t head = n >= 8 * lanes ? (lanes - past) % lanes : 0;
  std::size_t i = 0;
  for (; i < head; ++i) hn::StoreU(rule(single, i), single, data + i);
  // Once the vectors outgrow the L2 cache, a plain store first fetches the line that it is about to
  // overwrite. memset claims lines without fetching them, as memcpy does, so each block is cleared just
  // before it is filled.
  constexpr std::size_t outgrows_l2 = 1U << 16U;
  constexpr std::size_t bound_by_memory = 1U << 18U;  // From here on the extra pass costs more than it saves.
  constexpr std::size_t block = 1024;
  while (n >= outgrows_l2 && n < bound_by_memory && x != data && i + block <= n) {
    std::size_t bytes = block * sizeof(double);
    asm("" : "+r"(bytes));  // Hides the length, so that the library's memset is called rather than inlined.
    std::memset(data + i, 0, bytes);
    for (const std::size_t end = i + block; i < end; i += 4 * lanes) store_four(wide, rule, i, data);
  }
  for (; i + 4 * lanes <= n; i += 4 * lanes) store_four(wide, rule, i, data);
  for (; i + lanes <= n; i += lanes) hn::StoreU(rule(wide, i), wide, data + i);
  for (; i < n; ++i) hn::StoreU(rule(single, i), single, data + i);
}

void soft_threshold_uniform(const double* x, double level, std::span<double> out) {
  if (level == 0) {  // Targets disagree on the Min of 0 and −0.
    std::transform(x, x + out.size(), out.begin(), [](double entry) { return entry + 0.0; });
    return;
  }
  fill(x, out, [=](auto tag, std::size_t i) HWY_ATTR {
    const auto entries = hn::LoadU(tag, x + i);
    // Min and Max take half the instructions, and the subtraction restores a NaN that they drop.
    return hn::Sub(entries, hn::Min(hn::Max(entries, hn::Set(tag, -level)), hn::Set(tag, level)));
  });
}

void soft_threshold_weighted(const double* x, double step, const double* weight, std::span<double> out) {
  fill(x, out, [=](auto tag, std::size_t i) HWY_ATTR {
    const auto entries = hn::LoadU(tag, x + i);
    const auto level = hn::Mul(hn::Set(tag, step), hn::LoadU(tag, weight + i));
    return hn::Sub(entries, clamped(entries, hn::Neg(level), level));
  });
}

void clamp_uniform(const double* x, double lower, double upper, std::span<double> out) {
  fill(x, out, [=](auto tag, std::size_t i) HWY_ATTR {
    return clamped(hn::LoadU(tag, x + i), hn::Set(tag, lower), hn::Set(tag, upper));
  });
}

void clamp_each(const double* x, const double* lower, const double* upper, std::span<double> out) {
  fill(x, out, [=](auto tag, std::size_t i) HWY_ATTR {
    return clamped(hn::LoadU(tag, x + i), hn::LoadU(tag, lower + i), hn::LoadU(tag, upper + i));
  });
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace firmly::detail::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace firmly::detail::kernels {

HWY_EXPORT(soft_threshold_uniform);
HWY_EXPORT(soft_threshold_weighted);
HWY_EXPORT(clamp_uniform);
HWY_EXPORT(clamp_each);
HWY_EXPORT(target_name);

void soft_threshold(std::span<const double> x, double level, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(soft_threshold_uniform)(x.data(), level, out);
}

void soft_threshold(std::span<const double> x, double step, std::span<const double> weight,
                    std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(soft_threshold_weighted)(x.data(), step, weight.data(), out);
}

void clamp(std::span<const double> x, double lower, double upper, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(clamp_uniform)(x.data(), lower, upper, out);
}

void clamp(std::span<const double> x, std::span<const double> lower, std::span<const double> upper,
           std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(clamp_each)(x.data(), lower.data(), upper.data(), out);
}

std::string_view simd_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace firmly::detail::kernels
#endif
