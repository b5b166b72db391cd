#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/set_parameters.hpp>
#include <firmly/theory/sets/settle.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace firmly {
using namespace detail;
namespace {

class CappedSimplex {
 public:
  CappedSimplex(double total, Coefficients cap) : total_(total), cap_(std::move(cap)) {}

  bool contains(ConstVectorRef x) const {
    long double sum = 0;
    double outside = 0;
    for (Index i = 0; i < x.size(); ++i) {
      const double inside = std::clamp(x[i], 0.0, cap_[i]);
      sum += inside;
      outside += std::abs(x[i] - inside);
    }
    return outside + std::abs(sum - total_) <= membership_slack(total_);
  }

  void project(ConstVectorRef x, VectorRef out) {
    out = x;
    if (!x.allFinite()) return;
    shift_and_clamp(out);
    settle(
        out, [this](ConstVectorRef p) { return contains(p); }, [this](VectorRef p) { shift_and_clamp(p); });
  }

  /// Fills the coordinates to their caps, from the greatest yᵢ down.
  double support(ConstVectorRef y) {
    if (y.hasNaN()) return y.sum();
    list_indices(y.size());
    std::sort(open_.begin(), open_.end(), [&](Index i, Index j) { return y[i] > y[j]; });
    long double left = total_;
    long double sum = 0;
    for (const Index i : open_) {
      const long double share = std::min<long double>(left, cap_[i]);
      sum += share * y[i];
      left -= share;
    }
    return static_cast<double>(sum);
  }

 private:
  /// An interval that holds τ, and the terms of Σ clamp(xᵢ − τ, 0, capᵢ) that have no kink inside it. These
  /// add up to constant − slope·τ.
  struct Bracket {
    double low = -infinity;
    double high = infinity;
    long double constant = 0;
    long double slope = 0;

    /// Takes in a term unless it has a kink inside, and says whether it did.
    bool absorb(double entry, double cap) {
      if (entry <= low) return true;
      if (entry - cap >= high) {
        constant += cap;
        return true;
      }
      if (entry - cap > low || entry < high) return false;
      constant += entry;
      slope += 1;
      return true;
    }
  };

  void list_indices(Index n) {
    open_.resize(static_cast<std::size_t>(n));
    std::iota(open_.begin(), open_.end(), 0);
  }

  /// That of a sample, which the golden ratio spreads so that no order or period of the entries biases it.
  double median_kink(ConstVectorRef x, const Bracket& bracket) {
    constexpr std::size_t sample = 31;
    kinks_.clear();
    kinks_.reserve(2 * sample);
    for (std::size_t k = 0; k < std::min(sample, open_.size()); ++k) {
      const std::uint32_t share = static_cast<std::uint32_t>(k + 1) * 0x9E3779B9U;
      const Index i = open_[open_.size() <= sample ? k : (share * open_.size()) >> 32U];
      if (x[i] < bracket.high) kinks_.push_back(x[i]);
      if (x[i] - cap_[i] > bracket.low) kinks_.push_back(x[i] - cap_[i]);
    }
    const auto median = kinks_.begin() + std::ssize(kinks_) / 2;
    std::nth_element(kinks_.begin(), median, kinks_.end());
    return *median;
  }

  /// The τ at which Σ clamp(xᵢ − τ, 0, capᵢ) is the total. Each round about halves the kinks that are left.
  double level(ConstVectorRef x) {
    Bracket bracket;
    list_indices(x.size());
    while (!open_.empty()) {
      const double trial = median_kink(x, bracket);
      long double sum = bracket.constant - bracket.slope * trial;
      for (const Index i : open_) sum += std::min(std::max(x[i] - trial, 0.0), cap_[i]);
      (sum > total_ ? bracket.low : bracket.high) = trial;
      std::erase_if(open_, [&](Index i) { return bracket.absorb(x[i], cap_[i]); });
    }
    if (bracket.slope == 0) return std::isfinite(bracket.high) ? bracket.high : bracket.low;
    return std::clamp(static_cast<double>((bracket.constant - total_) / bracket.slope), bracket.low,
                      bracket.high);
  }

  void shift_and_clamp(VectorRef p) {
    const double shift = level(p);
    for (Index i = 0; i < p.size(); ++i) p[i] = std::min(std::max(p[i] - shift, 0.0), cap_[i]);
  }

  double total_;
  Coefficients cap_;
  std::vector<Index> open_;
  std::vector<double> kinks_;
};

Parameters draw_capped_simplex(Source& source, Index n) {
  n = std::min<Index>(n, 33);
  const Coefficients cap = source.weights(n, false);
  // The sum of some of the caps puts the projection on a vertex, and that of all leaves one point.
  const double total = source.chance(0.4) ? cap.array(source.integer(1, n)).sum()
                                          : source.uniform(0.02, 1) * cap.array(n).sum();
  return {{"total", total}, {"cap", cap}, {"dimension", static_cast<double>(n)}};
}

}  // namespace

Set capped_simplex(double total, const Coefficients& cap, std::optional<Index> dimension) {
  require_positive("capped-simplex", "total", total);
  require_nonnegative("capped-simplex", "cap", cap);
  dimension = common_dimension("capped-simplex", cap.dimension(), dimension);
  const double room =
      cap.is_uniform() ? cap[0] * static_cast<double>(dimension.value_or(1)) : cap.values().sum();
  require(total <= room + membership_slack(room) / 2,
          "capped-simplex: total must be at most the sum of the caps; got {} and {}{}", total, room,
          dimension ? "" : " in dimension 1, so give the dimension");
  CappedSimplex shape(total, cap);
  return make_set({
      .name = "capped-simplex",
      .dimension = dimension,
      .project = [shape](ConstVectorRef x, VectorRef out) mutable { shape.project(x, out); },
      .contains = [shape](ConstVectorRef x) { return shape.contains(x); },
      .support = [shape](ConstVectorRef y) mutable { return shape.support(y); },
      .accuracy = closed_form(total),
  });
}

namespace detail {
Entry capped_simplex_entry() {
  return {.name = "capped-simplex",
          .kind = Kind::set,
          .formula = "{x : 0 ≤ x ≤ u, Σ xᵢ = s}",
          .parameters = {{"total", "s, with 0 < s ≤ Σ uᵢ", 1},
                         {"cap", "u ≥ 0, a number or a vector", 1},
                         {"dimension", "the length of x; 0 leaves it to the caps", 0}},
          .draw = draw_capped_simplex,
          .make = [](const Arguments& given) -> Subject {
            return capped_simplex(given.number("total"), given.coefficients("cap"),
                                  count_if_given(given, "dimension"));
          }};
}
}  // namespace detail

}  // namespace firmly
