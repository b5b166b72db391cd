#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/plot/scale.hpp>

namespace firmly::detail {
namespace {

bool can_show(Spacing spacing, double value) {
  return std::isfinite(value) && (spacing == Spacing::linear || value > 0);
}

/// The clamp keeps the span of a linear axis, margins included, finite.
double coordinate_of(Spacing spacing, double value) {
  return spacing == Spacing::linear ? std::clamp(value, -1e307, 1e307) : std::log10(value);
}

/// The least of 1, 2 and 5 times a power of ten that is no less than the argument.
double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double multiple : {1.0, 2.0, 5.0}) {
    if (multiple * power >= least) return multiple * power;
  }
  return 10 * power;
}

std::string with_minus_sign(const std::string& number) {
  return number.starts_with('-') ? "−" + number.substr(1) : number;
}

}  // namespace

Fit fit_of(const Figure& figure, double x, double y) {
  if (!can_show(figure.x.spacing, x) || std::isnan(y)) return Fit::nowhere;
  if (can_show(figure.y.spacing, y)) return Fit::inside;
  return y > 0 ? Fit::above : Fit::below;
}

Scale::Scale(Spacing spacing, std::span<const double> values) : spacing_(spacing) {
  std::vector<double> coordinates;
  for (const double value : values) {
    if (can_show(spacing, value)) coordinates.push_back(coordinate_of(spacing, value));
  }
  if (coordinates.empty()) return;
  low_ = std::ranges::min(coordinates);
  high_ = std::ranges::max(coordinates);

  // Three quarters of a decade always hold two of the ticks 1, 2, 5.
  double least_span = 0.75;
  if (spacing == Spacing::linear) {
    const double size = std::max(std::abs(low_), std::abs(high_));
    least_span = size < 1e-300 ? 1 : 1e-3 * size;
  }
  const double margin = std::max(0.04 * (high_ - low_), (least_span - (high_ - low_)) / 2);
  low_ -= margin;
  high_ += margin;
}

void Scale::widen_to(double least_span) {
  const double margin = std::clamp(least_span - span(), 0.0, 1e307) / 2;
  low_ -= margin;
  high_ += margin;
}

double Scale::fraction(double value) const { return fraction_at(coordinate_of(spacing_, value)); }

std::vector<Tick> Scale::ticks(int most) const {
  auto ticks = spacing_ == Spacing::linear ? linear_ticks(most) : logarithmic_ticks(most);
  std::erase_if(ticks, [](const Tick& tick) { return tick.fraction < 0 || tick.fraction > 1; });
  return ticks;
}

std::vector<Tick> Scale::linear_ticks(int most) const {
  const double step = round_step((high_ - low_) / most);
  std::vector<Tick> ticks;
  for (auto i = std::llround(low_ / step); i <= std::llround(high_ / step); ++i) {
    const double value = static_cast<double>(i) * step;
    ticks.push_back({fraction_at(value), with_minus_sign(rounded_text(value, 6))});
  }
  return ticks;
}

std::vector<Tick> Scale::logarithmic_ticks(int most) const {
  std::vector<double> multiples{1};
  if (high_ - low_ < 2) multiples = {1, 2, 5};
  if (high_ - low_ < 1 && most >= 6) multiples = {1, 1.5, 2, 3, 5, 7};
  const int stride = static_cast<int>(round_step(std::max(1.0, (high_ - low_) / most)));
  const bool plain = low_ > -3.2 && high_ < 4;
  std::vector<Tick> ticks;
  for (auto exponent = static_cast<int>(std::floor(low_)); exponent <= high_; ++exponent) {
    if (exponent % stride != 0) continue;
    for (const double multiple : multiples) {
      const double fraction = fraction_at(exponent + std::log10(multiple));
      if (plain) {
        ticks.push_back({fraction, rounded_text(multiple * std::pow(10.0, exponent), 6)});
      } else {
        ticks.push_back({fraction, multiple == 1 ? "10" : fmt::format("{}×10", multiple),
                         with_minus_sign(std::to_string(exponent))});
      }
    }
  }
  return ticks;
}

}  // namespace firmly::detail
