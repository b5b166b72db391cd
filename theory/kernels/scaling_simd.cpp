#include <firmly/theory/kernels/pieces.hpp>
#include <firmly/theory/kernels/scaling.hpp>
#include <firmly/theory/kernels/targets.hpp>

#include <cstdint>
#include <functional>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "firmly/theory/kernels/scaling_simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace firmly::detail::kernels::HWY_NAMESPACE {
namespace {
#include <firmly/theory/kernels/partial_vectors.inc>

/// Stores rule(i, count) at out + i. A long vector starts with a partial store, which aligns the others.
template <class Rule>
HWY_INLINE void store_each(double* out, std::size_t n, const Rule& rule) {
  const auto step = [&](std::size_t i, std::size_t count)
                        FIRMLY_STEP { store_first(rule(i, count), out + i, count); };
  const std::size_t past = reinterpret_cast<std::uintptr_t>(out) / sizeof(double) % lanes;
  const std::size_t head = n >= 16 * lanes ? (lanes - past) % lanes : 0;
  if (head > 0) step(0, head);
  each_pack(head, n, step);
}

void multiply(const double* x, double factor, double* out, std::size_t n) {
  store_each(out, n, [=](std::size_t i, std::size_t count) FIRMLY_STEP {
    return hn::Mul(all(factor), load_first(x + i, count));
  });
}

HWY_INLINE Pack stretched(Pack x, Pack centre, double factor) {
  return hn::Add(centre, hn::Mul(all(factor), hn::Sub(x, centre)));
}

void stretch_uniform(const double* x, double centre, double factor, double* out, std::size_t n) {
  store_each(out, n, [=](std::size_t i, std::size_t count) FIRMLY_STEP {
    return stretched(load_first(x + i, count), all(centre), factor);
  });
}

void stretch_each(const double* x, const double* centre, double factor, double* out, std::size_t n) {
  store_each(out, n, [=](std::size_t i, std::size_t count) FIRMLY_STEP {
    return stretched(load_first(x + i, count), load_first(centre + i, count), factor);
  });
}

void move_along(const double* x, double factor, const double* y, double* out, std::size_t n) {
  store_each(out, n, [=](std::size_t i, std::size_t count) FIRMLY_STEP {
    return hn::Add(load_first(x + i, count), hn::Mul(all(factor), load_first(y + i, count)));
  });
}

void repeat(double value, double* out, std::size_t n) {
  store_each(out, n, [=](std::size_t, std::size_t) FIRMLY_STEP { return all(value); });
}

/// The squared lengths of as many groups as there are lanes. `Size` is 0 where it is not known in advance.
template <std::size_t Size>
HWY_INLINE Pack squared_lengths(const double* x, std::size_t size) {
  if constexpr (Size == 1) {
    const Pack entries = hn::LoadU(wide, x);
    return hn::Mul(entries, entries);
#if HWY_TARGET != HWY_SCALAR
  } else if constexpr (Size == 3) {
    Pack first;
    Pack second;
    Pack third;
    hn::LoadInterleaved3(wide, x, first, second, third);
    return hn::Add(hn::Add(hn::Mul(first, first), hn::Mul(second, second)), hn::Mul(third, third));
  } else if constexpr (Size > 0) {
    const Pack early = squared_lengths<Size / 2>(x, size / 2);
    const Pack late = squared_lengths<Size / 2>(x + lanes * Size / 2, size / 2);
    return hn::Add(hn::ConcatEven(wide, late, early), hn::ConcatOdd(wide, late, early));
#endif
  } else {
    std::array<double, lanes> sums{};
    for (std::size_t group = 0; group < lanes; ++group, x += size) {
      Pack sum = hn::Zero(wide);
      each_pack(0, size, [&](std::size_t i, std::size_t count) FIRMLY_STEP {
        const Pack entries = load_first(x + i, count);
        sum = hn::Add(sum, hn::Mul(entries, entries));
      });
      sums[group] = total_of(sum);
    }
    return hn::LoadU(wide, sums.data());
  }
}

/// Multiplies each of those groups by its lane of `factors`.
template <std::size_t Size>
HWY_INLINE void spread(Pack factors, const double* x, std::size_t size, double* out) {
  if constexpr (Size > 0) {
    static constexpr auto owners = [] {
      std::array<std::int64_t, Size * lanes> group{};
      for (std::size_t i = 0; i < group.size(); ++i) group[i] = static_cast<std::int64_t>(i / Size);
      return group;
    }();
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Size * lanes; i += lanes) {
      const Pack factor = hn::TableLookupLanes(factors, hn::SetTableIndices(wide, owners.data() + i));
      hn::StoreU(hn::Mul(factor, hn::LoadU(wide, x + i)), wide, out + i);
    }
  } else {
    std::array<double, lanes> each{};
    hn::StoreU(factors, wide, each.data());
    for (std::size_t group = 0; group < lanes; ++group) {
      each_pack(group * size, (group + 1) * size, [&](std::size_t i, std::size_t count) FIRMLY_STEP {
        store_first(hn::Mul(all(each[group]), load_first(x + i, count)), out + i, count);
      });
    }
  }
}

/// False if a square overflowed or was NaN.
template <std::size_t Size>
bool scale_groups_of(std::span<const double> x, std::size_t size, BallPart part, double radius, double* out) {
  Pack seen = hn::Zero(wide);
  for (std::size_t i = 0; i < x.size(); i += size * lanes) {
    const Pack length = hn::Sqrt(squared_lengths<Size>(x.data() + i, size));
    seen = hn::Add(seen, length);
    const Pack reach = hn::Max(length, all(radius));
    const Pack kept = part == BallPart::within ? all(radius) : hn::Sub(reach, all(radius));
    spread<Size>(hn::Div(kept, reach), x.data() + i, size, out + i);
  }
  return total_of(seen) < 1e200;
}

bool scale_groups(std::span<const double> x, std::size_t size, BallPart part, double radius, double* out) {
  if (size == 2) return scale_groups_of<2>(x, size, part, radius, out);
  if (size == 3) return scale_groups_of<3>(x, size, part, radius, out);
  if (size == 4) return scale_groups_of<4>(x, size, part, radius, out);
  if (size == 8) return scale_groups_of<8>(x, size, part, radius, out);
  return scale_groups_of<0>(x, size, part, radius, out);
}

}  // namespace
}  // namespace firmly::detail::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace firmly::detail::kernels {

HWY_EXPORT(multiply);
HWY_EXPORT(stretch_uniform);
HWY_EXPORT(stretch_each);
HWY_EXPORT(move_along);
HWY_EXPORT(repeat);
HWY_EXPORT(scale_groups);

void scale(std::span<const double> x, double factor, std::span<double> out) {
  visit_pieces(x.size(), [&](std::size_t i, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(multiply)(x.data() + i, factor, out.data() + i, count);
  });
}

void scale_about(std::span<const double> x, double centre, double factor, std::span<double> out) {
  visit_pieces(x.size(), [&](std::size_t i, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(stretch_uniform)(x.data() + i, centre, factor, out.data() + i, count);
  });
}

void scale_about(std::span<const double> x, std::span<const double> centre, double factor,
                 std::span<double> out) {
  visit_pieces(x.size(), [&](std::size_t i, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(stretch_each)(x.data() + i, centre.data() + i, factor, out.data() + i, count);
  });
}

void add_multiple(std::span<const double> x, double factor, std::span<const double> y,
                  std::span<double> out) {
  visit_pieces(x.size(), [&](std::size_t i, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(move_along)(x.data() + i, factor, y.data() + i, out.data() + i, count);
  });
}

void set_all(double value, std::span<double> out) {
  visit_pieces(out.size(), [&](std::size_t i, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(repeat)(value, out.data() + i, count);
  });
}

std::size_t scale_short_groups(std::span<const double> x, std::size_t size, BallPart part, double radius,
                               std::span<double> out) {
  const std::size_t batch = 8 * size;
  // With such a radius, a group whose squares underflow lies within the ball, whatever its length.
  if (size > 128 || x.size() < batch || !(radius > 1e-140 && radius < 1e140)) return 0;
  const auto work = [&](std::size_t i, std::size_t count) {
    const std::size_t first = i / batch * batch;
    const std::size_t end = (i + count) / batch * batch;
    return HWY_DYNAMIC_DISPATCH(scale_groups)(x.subspan(first, end - first), size, part, radius,
                                              out.data() + first);
  };
  return merge_pieces(x.size(), work, std::logical_and()) ? x.size() / batch * batch : 0;
}

}  // namespace firmly::detail::kernels
#endif
