// The part of simplex_simd.cpp that finds τ, included once for each SIMD target.

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double endless = std::numeric_limits<double>::infinity();

/// Up to this length, dropping entries costs more than reading them again.
inline constexpr std::size_t short_list = 128;

/// τ = top + level + fine, in three terms because their sum has too few digits.
struct Cut {
  double top = 0;
  double level = 0;
  double fine = 0;
  double noise = 0;     ///< A result up to this is the rounding of τ, and stands for 0.
  bool inside = false;  ///< The point lies in the ℓ₁ ball, and the rest is unset.
};

/// y, with −∞ after the first `count` lanes.
template <bool Sizes>
HWY_INLINE Pack heights(const double* x, std::size_t count) {
  __builtin_prefetch(x + entries_ahead);
  const Pack entries = load_first(x, count);
  const Pack y = Sizes ? hn::Abs(entries) : entries;
  return count == lanes ? y : hn::IfThenElse(hn::FirstN(wide, count), y, all(-endless));
}

/// Stores the chosen lanes side by side, and may overwrite `count` entries in all. Highway's Compress copies
/// its table at every call.
HWY_INLINE void store_chosen(Pack pack, hn::Mask<Wide> chosen, double* to, std::size_t count) {
#if HWY_TARGET <= HWY_AVX3
  store_first(Pack{_mm512_mask_compress_pd(pack.raw, chosen.raw, pack.raw)}, to, count);
#else
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(wide, chosen, bits.data());
#if HWY_TARGET == HWY_AVX2
  static constexpr auto orders = [] {
    std::array<std::array<std::int32_t, 8>, 16> table{};
    for (std::size_t mask = 0; mask < 16; ++mask) {
      for (std::size_t half = 0, place = 0; half < 8; ++half) {
        if ((mask >> (half / 2)) % 2 == 1) table[mask][place++] = static_cast<std::int32_t>(half);
      }
    }
    return table;
  }();
  const hn::Repartition<std::int32_t, Wide> halves;
  const auto order = hn::SetTableIndices(halves, orders[bits[0]].data());
  store_first(hn::BitCast(wide, hn::TableLookupLanes(hn::BitCast(halves, pack), order)), to, count);
#else
  std::array<double, lanes> each{};
  hn::StoreU(pack, wide, each.data());
  for (std::size_t lane = 0; lane < count; ++lane) {
    *to = each[lane];
    to += (bits[0] >> lane) % 2;
  }
#endif
#endif
}

struct Excess {
  double sum = 0;  ///< Σ (y − top − level)₊.
  std::size_t count = 0;
};

/// With `Keep`, the entries that count are also moved to `kept`, which is apart from x or not after it.
template <bool Sizes, bool Keep = false>
HWY_INLINE Excess excess_over(const double* x, std::size_t n, double top, double level,
                              double* kept = nullptr) {
  std::size_t found = 0;
  const double sum = add_carefully(n, [&](std::size_t i, std::size_t count) FIRMLY_STEP {
    const Pack y = heights<Sizes>(x + i, count);
    const Pack depth = hn::Sub(y, all(top));
    const auto survives = hn::Gt(depth, all(level));
    if constexpr (Keep) {
__builtin_prefetch(kept + found + entries_ahead, 1);
store_chosen(y, survives, kept + found, count);
}
    found += hn::CountTrue(wide, survives);
    return hn::IfThenElseZero(survives, hn::Sub(depth, all(level)));
  });
  return {sum, found};
}

/// Takes Newton's step, or ends the search and returns true. A step falls short by more than its rounding,
/// since passing τ would drop all the entries that tie with it.
HWY_INLINE bool settles(Cut& cut, const Excess& excess, std::size_t count_before, double total) {
  const double share = 1 / static_cast<double>(static_cast<std::int64_t>(excess.count));
  const double step = (excess.sum - total) * share;
  const double margin = -16 * epsilon * cut.level;
  if (excess.count != count_before && step > 2 * margin) {
    cut.level += step - margin;
    return false;
  }
  cut.fine = step;
  cut.noise = 2 * epsilon * total * share;
  return true;
}

template <bool Sizes>
HWY_INLINE void finish_cut(Cut& cut, const double* x, std::size_t n, double total) {
  for (std::size_t before = 0;;) {
    const Excess excess = excess_over<Sizes>(x, n, cut.top, cut.level);
    if (settles(cut, excess, before, total)) return;
    before = excess.count;
  }
}

struct Survey {
  Pack highest;
  Pack lowest;
  Pack sum;
};

template <bool Sizes>
HWY_INLINE Survey survey(const double* x, std::size_t n) {
  Survey seen{all(-endless), all(endless), all(0)};
  std::size_t i = 0;
  for (; i + 2 * lanes <= n; i += 2 * lanes) {
    const Pack one = heights<Sizes>(x + i, lanes);
    const Pack other = heights<Sizes>(x + i + lanes, lanes);
    seen.highest = hn::Max(seen.highest, hn::Max(one, other));
    seen.lowest = hn::Min(seen.lowest, hn::Min(one, other));
    seen.sum = hn::Add(seen.sum, hn::Add(one, other));
  }
  each_pack(i, n, [&](std::size_t at, std::size_t count) FIRMLY_STEP {
    const Pack y = heights<Sizes>(x + at, count);
    seen.highest = hn::Max(seen.highest, y);
    seen.lowest = hn::Min(seen.lowest, hn::IfThenElse(hn::FirstN(wide, count), y, all(endless)));
    seen.sum = hn::Add(seen.sum, hn::IfThenElseZero(hn::FirstN(wide, count), y));
  });
  return seen;
}

HWY_INLINE double greatest_of(Pack pack) { return hn::GetLane(hn::MaxOfLanes(wide, pack)); }

/// A subset S of the entries seen so far, and the bound on τ − top that it gives.
struct RunningBound {
  double total;
  double top = std::numeric_limits<double>::lowest();
  long double depths = 0;  ///< Σ (y − top) over S.
  double count = 0;

  double level() const { return count == 0 ? -total : (static_cast<double>(depths) - total) / count; }

  /// Below the level by far more than its rounding.
  double safe_level() const { return std::max(level() * (1 + 0x1p-36), -total); }

  /// Starts S afresh if the new top alone gives a better bound.
  void raise_top(double height) {
    if (!(height > top)) return;
    if (count > 0) depths -= count * (height - top);
    top = height;
    if (!(level() > -total)) depths = count = 0;
  }

  void add(double sum_of_depths, std::size_t entries) {
    depths += sum_of_depths;
    count += static_cast<double>(entries);
  }
};

/// Newton's method on a list of heights, which is thinned while that pays.
HWY_NOINLINE Cut thin_and_finish(Cut cut, double* list, std::size_t n, double total) {
  for (std::size_t before = 0; n > short_list;) {
    const bool thins = before > 0 && 4 * before < 3 * n;
    const Excess excess = thins ? excess_over<false, true>(list, n, cut.top, cut.level, list)
                                : excess_over<false>(list, n, cut.top, cut.level);
    if (settles(cut, excess, before, total)) return cut;
    before = excess.count;
    if (thins) n = before;
  }
  finish_cut<false>(cut, list, n, total);
  return cut;
}

inline constexpr std::size_t filter_block = 256;

/// Reads on, copying nothing, while every entry survives. Returns how far that held.
template <bool Sizes>
HWY_INLINE std::size_t pass_survivors(std::span<const double> x, RunningBound& bound, long double& norm) {
  double lowest = endless;
  for (std::size_t i = 0; i < x.size(); i += filter_block) {
    const double* const block = x.data() + i;
    const std::size_t n = std::min(filter_block, x.size() - i);
    const Survey seen = survey<Sizes>(block, n);
    lowest = std::min(lowest, hn::GetLane(hn::MinOfLanes(wide, seen.lowest)));
    RunningBound next = bound;
    next.raise_top(greatest_of(seen.highest));
    if (!(lowest - next.top > next.level())) return i;
    const Excess excess = excess_over<Sizes>(block, n, next.top, lowest - next.top);
    next.add(excess.sum + static_cast<double>(n) * (lowest - next.top), n);
    if (!(lowest - next.top > next.level())) return i;
    bound = next;
    if constexpr (Sizes) norm += total_of(seen.sum);
  }
  return x.size();
}

template <bool Sizes>
HWY_NOINLINE Cut find_long_cut(std::span<const double> x, double total, double* list) {
  RunningBound bound{total};
  long double norm = 0;
  std::size_t kept = pass_survivors<Sizes>(x, bound, norm);
  if (kept == x.size()) return {.top = bound.top, .level = bound.level(), .inside = Sizes && norm <= total};
  each_pack(0, kept, [&](std::size_t i, std::size_t count) FIRMLY_STEP {
    store_first(heights<Sizes>(x.data() + i, count), list + i, count);
  });
  double level = bound.safe_level();
  for (std::size_t i = kept; i < x.size(); i += filter_block) {
    const double* const block = x.data() + i;
    const std::size_t n = std::min(filter_block, x.size() - i);
    const Survey seen = survey<Sizes>(block, n);
    if (Sizes && norm <= total) norm += total_of(seen.sum);
    if (hn::AllFalse(wide, hn::Gt(hn::Sub(seen.highest, all(bound.top)), all(level)))) continue;
    if (!hn::AllFalse(wide, hn::Gt(seen.highest, all(bound.top)))) {
      bound.raise_top(greatest_of(seen.highest));
      level = bound.safe_level();
    }
    const Excess excess = excess_over<Sizes, true>(block, n, bound.top, level, list + kept);
    kept += excess.count;
    bound.add(excess.sum + static_cast<double>(excess.count) * level, excess.count);
    level = bound.safe_level();
  }
  if (Sizes && norm <= total) return {.inside = true};
  return thin_and_finish({.top = bound.top, .level = level}, list, kept, total);
}

/// Michelot's method on a few depths, all above −total. Its tests need no division, and its passes no sum
/// across lanes, whose latencies are most of the time of a short search.
HWY_INLINE Cut cut_among_few(double top, double* depths, std::size_t n, double total) {
  double sum = -total;
  for (std::size_t i = 0; i < n; ++i) sum += depths[i];
  for (std::size_t before = 0; n != before;) {
    const double bound = std::exchange(sum, -total);
    const auto count = static_cast<double>(static_cast<std::int64_t>(n));
    before = std::exchange(n, 0);
    for (std::size_t i = 0; i < before; ++i) {
      if (!(depths[i] * count > bound)) continue;
      sum += depths[i];
      depths[n++] = depths[i];
    }
  }
  const auto count = static_cast<double>(static_cast<std::int64_t>(n));
  return {.top = top, .level = sum / count, .noise = 2 * epsilon * total / count};
}

template <bool Sizes>
HWY_INLINE Cut find_cut(std::span<const double> x, double total, double* scratch) {
  constexpr std::size_t few = 8;
  if (x.size() > short_list) return find_long_cut<Sizes>(x, total, scratch);
  const Survey seen = survey<Sizes>(x.data(), x.size());
  if (Sizes && total_of(seen.sum) <= total) return {.inside = true};
  Cut cut{.top = greatest_of(seen.highest), .level = -total};
  std::array<double, few + lanes> depths;
  std::size_t found = 0;
  for (std::size_t i = 0; i < x.size() && found <= few; i += lanes) {
    const Pack depth = hn::Sub(heights<Sizes>(x.data() + i, std::min(lanes, x.size() - i)), all(cut.top));
    const auto survives = hn::Gt(depth, all(-total));
    store_chosen(depth, survives, depths.data() + found, lanes);
    found += hn::CountTrue(wide, survives);
  }
  if (found > 0 && found <= few) return cut_among_few(cut.top, depths.data(), found, total);
  finish_cut<Sizes>(cut, x.data(), x.size(), total);
  return cut;
}
