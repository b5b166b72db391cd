// Included once for each SIMD target, inside its namespace: whole and partial vectors, and careful sums.

namespace hn = hwy::HWY_NAMESPACE;
using Wide = hn::ScalableTag<double>;
using Pack = hn::Vec<Wide>;
inline constexpr Wide wide;
inline constexpr std::size_t lanes = hn::MaxLanes(wide);

HWY_INLINE Pack all(double value) { return hn::Set(wide, value); }
HWY_INLINE double total_of(Pack pack) { return hn::GetLane(hn::SumOfLanes(wide, pack)); }

/// The first `count` ≤ lanes entries, and zeros after them. No other memory is touched.
HWY_INLINE Pack load_first(const double* from, std::size_t count) {
  if (count == lanes) return hn::LoadU(wide, from);
#if HWY_TARGET <= HWY_AVX2
  return hn::MaskedLoad(hn::FirstN(wide, count), wide, from);
#else
  std::array<double, lanes> padded{};
  for (std::size_t lane = 0; lane + 1 < lanes && lane < count; ++lane) padded[lane] = from[lane];
  return hn::LoadU(wide, padded.data());
#endif
}

HWY_INLINE void store_first(Pack pack, double* to, std::size_t count) {
  if (count == lanes) {
    hn::StoreU(pack, wide, to);
    return;
  }
#if HWY_TARGET <= HWY_AVX2
  hn::BlendedStore(pack, hn::FirstN(wide, count), wide, to);
#else
  std::array<double, lanes> padded{};
  hn::StoreU(pack, wide, padded.data());
  for (std::size_t lane = 0; lane + 1 < lanes && lane < count; ++lane) to[lane] = padded[lane];
#endif
}

/// Calls step(i, count) on whole vectors, and then on what is left.
template <class Step>
HWY_INLINE void each_pack(std::size_t first, std::size_t end, const Step& step) {
  std::size_t i = first;
  for (; i + lanes <= end; i += lanes) step(i, lanes);
  if (i < end) step(i, end - i);
}

/// The sum of term(i, count) over the vectors below n, in order. Its error does not grow with n: a few
/// vectors are added plainly, and what is lost in adding them to the rest is kept by Knuth's two-sum.
template <class Term>
HWY_INLINE double add_carefully(std::size_t n, const Term& term) {
  Pack high = hn::Zero(wide);
  Pack low = high;
  std::size_t i = 0;
  for (; i + 4 * lanes <= n; i += 4 * lanes) {
    Pack part = term(i, lanes);
#pragma GCC unroll 3
    for (std::size_t k = 1; k < 4; ++k) part = hn::Add(part, term(i + k * lanes, lanes));
    const Pack next = hn::Add(high, part);
    const Pack taken = hn::Sub(next, high);
    low = hn::Add(low, hn::Add(hn::Sub(high, hn::Sub(next, taken)), hn::Sub(part, taken)));
    high = next;
  }
  for (; i + lanes <= n; i += lanes) low = hn::Add(low, term(i, lanes));
  if (i < n) low = hn::Add(low, term(i, n - i));
  return total_of(hn::Add(high, low));
}

// Marks a lambda that is the body of one of these loops, so that a whole vector pays for no test of `count`.
#undef FIRMLY_STEP
#define FIRMLY_STEP HWY_ATTR __attribute__((always_inline))
