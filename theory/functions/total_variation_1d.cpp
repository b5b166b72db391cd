#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

/// Dynamic programming along the chain. The derivative of the least cost of the first k entries, as a
/// function of the last of them, is increasing and piecewise linear; passing to the next entry clips it to
/// ±level. Each entry adds two knots and each knot is removed at most once, so the time is linear for every
/// input.
class ChainDenoiser {
 public:
  void solve(ConstVectorRef x, double level, VectorRef out) {
    const Index n = x.size();
    // A level far above the entries would drown them in its rounding, and it flattens them anyway.
    const double mean = x.sum() / static_cast<double>(n);
    if (flattens(x, mean, level)) {
      out.setConstant(mean);
      return;
    }
    knots_.resize(2 * static_cast<std::size_t>(n));
    highest_.resize(n);
    first_ = end_ = static_cast<std::size_t>(n);
    for (Index k = 0; k + 1 < n; ++k) {
      const double edge = k == 0 ? 0 : level;
      const Knot low = cross_from_left(-x[k] - edge, -level);
      const Knot high = cross_from_right(-x[k] + edge, level);
      knots_[--first_] = low;
      knots_[end_++] = high;
      out[k] = low.at;
      highest_[k] = high.at;
    }
    out[n - 1] = cross_from_left(-x[n - 1] - level, 0).at;
    for (Index k = n - 2; k >= 0; --k) out[k] = std::min(std::max(out[k + 1], out[k]), highest_[k]);
  }

 private:
  /// What the line slope·z + offset gains as z passes `at` from the left.
  struct Knot {
    double at = 0;
    double slope = 0;
    double offset = 0;
  };

  static bool flattens(ConstVectorRef x, double mean, double level) {
    double sum = 0;
    for (Index k = 0; k + 1 < x.size(); ++k) {
      sum += x[k] - mean;
      if (!(std::abs(sum) <= level)) return false;
    }
    return true;
  }

  /// Each drops the knots before the derivative meets the target, given the outermost piece z + offset.
  Knot cross_from_left(double offset, double target) {
    double slope = 1;
    for (; first_ < end_ && slope * knots_[first_].at + offset < target; ++first_) {
      slope += knots_[first_].slope;
      offset += knots_[first_].offset;
    }
    return {(target - offset) / slope, slope, offset - target};
  }
  Knot cross_from_right(double offset, double target) {
    double slope = 1;
    for (; first_ < end_ && slope * knots_[end_ - 1].at + offset > target; --end_) {
      slope -= knots_[end_ - 1].slope;
      offset -= knots_[end_ - 1].offset;
    }
    return {(target - offset) / slope, -slope, target - offset};
  }

  std::vector<Knot> knots_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  Vector highest_;
};

/// The conjugate is the indicator of the vectors whose running sums stay within ±w and end at 0.
bool has_bounded_running_sums(ConstVectorRef y, double weight) {
  const double slack = membership_slack(weight);
  double sum = 0;
  for (const double entry : y) {
    sum += entry;
    if (!(std::abs(sum) <= weight + slack)) return false;
  }
  return std::abs(sum) <= slack;
}

/// Turns the prox at y into y − prox. That difference cancels, so its running sums are put back in bounds.
void take_chain_residual(ConstVectorRef y, double weight, VectorRef out) {
  double sum = 0;
  for (Index k = 0; k + 1 < y.size(); ++k) {
    const double next = std::clamp(sum + (y[k] - out[k]), -weight, weight);
    out[k] = next - sum;
    sum = next;
  }
  out[y.size() - 1] = -sum;
}

}  // namespace

Function total_variation_1d(double weight) {
  require_nonnegative("total-variation-1d", "weight", weight);
  const auto denoiser = std::make_shared<ChainDenoiser>();
  Accuracy accuracy = closed_form(weight);
  accuracy.relative *= 4;
  return make_function({
      .name = "total-variation-1d",
      .value =
          [weight](ConstVectorRef x) {
            double sum = 0;
            for (Index k = 1; k < x.size(); ++k) sum += std::abs(x[k] - x[k - 1]);
            return weight * sum;
          },
      .prox = [=](ConstVectorRef x, double step, VectorRef out) { denoiser->solve(x, step * weight, out); },
      .subgradient =
          [weight](ConstVectorRef x, VectorRef out) {
            out[0] = 0;
            for (Index k = 1; k < x.size(); ++k) {
              out[k] = weight * sign_of(x[k] - x[k - 1]);
              out[k - 1] -= out[k];
            }
          },
      .conjugate_value = [weight](ConstVectorRef y) { return zero_if(has_bounded_running_sums(y, weight)); },
      .conjugate_prox =
          [=](ConstVectorRef y, double /*step*/, VectorRef out) {
            denoiser->solve(y, weight, out);
            take_chain_residual(y, weight, out);
          },
      .accuracy = accuracy,
      .derived = {Oracle::conjugate_prox},
  });
}

namespace detail {
Entry total_variation_1d_entry() {
  return {
      .name = "total-variation-1d",
      .formula = "f(x) = w Σ |xᵢ₊₁ − xᵢ|",
      .parameters = {{"weight", "w ≥ 0", 1}},
      .draw =
          [](Source& source, Index) {
            return Parameters{{"weight", source.positive()}};
          },
      .make = [](const Arguments& given) -> Subject { return total_variation_1d(given.number("weight")); }};
}
}  // namespace detail

}  // namespace firmly
