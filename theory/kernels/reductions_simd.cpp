#include <firmly/theory/kernels/pieces.hpp>
#include <firmly/theory/kernels/reductions.hpp>
#include <firmly/theory/kernels/targets.hpp>

#include <cmath>
#include <functional>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "firmly/theory/kernels/reductions_simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace firmly::detail::kernels::HWY_NAMESPACE {
namespace {
#include <firmly/theory/kernels/partial_vectors.inc>

struct BySum {
  template <class Lanes>
  static HWY_INLINE Lanes join(Lanes one, Lanes other) {
    return hn::Add(one, other);
  }

  template <class Tag>
  static HWY_INLINE double across(Tag tag, hn::Vec<Tag> pack) {
    return hn::GetLane(hn::SumOfLanes(tag, pack));
  }
};

/// Numbers without a sign are ordered as their bits are, and NaN then comes after infinity.
struct ByGreatestBits {
  template <class Lanes>
  static HWY_INLINE Lanes join(Lanes one, Lanes other) {
    const hn::DFromV<Lanes> tag;
    const hn::RebindToSigned<decltype(tag)> bits;
    return hn::BitCast(tag, hn::Max(hn::BitCast(bits, one), hn::BitCast(bits, other)));
  }

  template <class Tag>
  static HWY_INLINE double across(Tag tag, hn::Vec<Tag> pack) {
    const hn::RebindToSigned<Tag> bits;
    return hn::GetLane(hn::BitCast(tag, hn::MaxOfLanes(bits, hn::BitCast(bits, pack))));
  }
};

/// Joins term(tag, i) for all i below n, in four chains so that no addition waits for the one before it.
template <class By, class Term>
HWY_INLINE double reduce(std::size_t n, const Term& term) {
  const hn::CappedTag<double, 1> single;
  auto first = hn::Zero(wide);
  std::size_t i = 0;
  if (n >= 4 * lanes) {
    auto second = first;
    auto third = first;
    auto fourth = first;
    for (; i + 4 * lanes <= n; i += 4 * lanes) {
      first = By::join(first, term(wide, i));
      second = By::join(second, term(wide, i + lanes));
      third = By::join(third, term(wide, i + 2 * lanes));
      fourth = By::join(fourth, term(wide, i + 3 * lanes));
    }
    first = By::join(By::join(first, second), By::join(third, fourth));
  }
  for (; i + lanes <= n; i += lanes) first = By::join(first, term(wide, i));
  auto rest = hn::Zero(single);
  for (; i < n; ++i) rest = By::join(rest, term(single, i));
  return hn::GetLane(By::join(rest, hn::Set(single, By::across(wide, first))));
}

double add_entries(const double* x, std::size_t n) {
  return reduce<BySum>(n, [=](auto tag, std::size_t i) HWY_ATTR { return hn::LoadU(tag, x + i); });
}

double add_sizes(const double* x, std::size_t n) {
  return reduce<BySum>(n, [=](auto tag, std::size_t i) HWY_ATTR { return hn::Abs(hn::LoadU(tag, x + i)); });
}

double add_products(const double* x, const double* y, std::size_t n) {
  return reduce<BySum>(n, [=](auto tag, std::size_t i)
                              HWY_ATTR { return hn::Mul(hn::LoadU(tag, x + i), hn::LoadU(tag, y + i)); });
}

double add_squared_gaps(const double* x, const double* y, std::size_t n) {
  return reduce<BySum>(n, [=](auto tag, std::size_t i) HWY_ATTR {
    const auto gap = hn::Sub(hn::LoadU(tag, x + i), hn::LoadU(tag, y + i));
    return hn::Mul(gap, gap);
  });
}

double add_squares_about(const double* x, double y, std::size_t n) {
  return reduce<BySum>(n, [=](auto tag, std::size_t i) HWY_ATTR {
    const auto gap = hn::Sub(hn::LoadU(tag, x + i), hn::Set(tag, y));
    return hn::Mul(gap, gap);
  });
}

double find_largest_size(const double* x, std::size_t n) {
  return reduce<ByGreatestBits>(
      n, [=](auto tag, std::size_t i) HWY_ATTR { return hn::Abs(hn::LoadU(tag, x + i)); });
}

double add_with_care(const double* x, std::size_t n, bool sizes) {
  return add_carefully(n, [=](std::size_t i, std::size_t count) FIRMLY_STEP {
    const Pack entries = load_first(x + i, count);
    return sizes ? hn::Abs(entries) : entries;
  });
}

}  // namespace
}  // namespace firmly::detail::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace firmly::detail::kernels {

HWY_EXPORT(add_entries);
HWY_EXPORT(add_sizes);
HWY_EXPORT(add_products);
HWY_EXPORT(add_squared_gaps);
HWY_EXPORT(add_squares_about);
HWY_EXPORT(find_largest_size);
HWY_EXPORT(add_with_care);

namespace {
double add_pieces_with_care(std::span<const double> x, bool sizes) {
  const auto part = [=](std::size_t first, std::size_t count) -> long double {
    return HWY_DYNAMIC_DISPATCH(add_with_care)(x.data() + first, count, sizes);
  };
  return static_cast<double>(merge_pieces(x.size(), part, std::plus()));
}
}  // namespace

double careful_sum(std::span<const double> x) { return add_pieces_with_care(x, false); }
double careful_sum_of_sizes(std::span<const double> x) { return add_pieces_with_care(x, true); }

double sum(std::span<const double> x) {
  const auto part = [=](std::size_t first, std::size_t count) {
    return HWY_DYNAMIC_DISPATCH(add_entries)(x.data() + first, count);
  };
  return merge_pieces(x.size(), part, std::plus());
}

double sum_of_sizes(std::span<const double> x) {
  const auto part = [=](std::size_t first, std::size_t count) {
    return HWY_DYNAMIC_DISPATCH(add_sizes)(x.data() + first, count);
  };
  return merge_pieces(x.size(), part, std::plus());
}

double dot(std::span<const double> x, std::span<const double> y) {
  const auto part = [=](std::size_t first, std::size_t count) {
    return HWY_DYNAMIC_DISPATCH(add_products)(x.data() + first, y.data() + first, count);
  };
  return merge_pieces(x.size(), part, std::plus());
}

double squared_norm(std::span<const double> x) { return squared_distance(x, 0.0); }

double squared_distance(std::span<const double> x, std::span<const double> y) {
  const auto part = [=](std::size_t first, std::size_t count) {
    return HWY_DYNAMIC_DISPATCH(add_squared_gaps)(x.data() + first, y.data() + first, count);
  };
  return merge_pieces(x.size(), part, std::plus());
}

double squared_distance(std::span<const double> x, double y) {
  const auto part = [=](std::size_t first, std::size_t count) {
    return HWY_DYNAMIC_DISPATCH(add_squares_about)(x.data() + first, y, count);
  };
  return merge_pieces(x.size(), part, std::plus());
}

double largest_size(std::span<const double> x) {
  const auto part = [=](std::size_t first, std::size_t count) {
    return HWY_DYNAMIC_DISPATCH(find_largest_size)(x.data() + first, count);
  };
  return merge_pieces(x.size(), part,
                      [](double one, double other) { return std::isnan(one) || one > other ? one : other; });
}

}  // namespace firmly::detail::kernels
#endif
