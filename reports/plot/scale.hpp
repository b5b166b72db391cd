#pragma once

#include <firmly/reports/plot/figure.hpp>
#include <span>

namespace firmly::detail {

/// Where a point goes: among the axes, off their lower or upper edge, or nowhere.
enum class Fit { inside, below, above, nowhere };

Fit fit_of(const Figure& figure, double x, double y);

struct Tick {
  double fraction = 0;
  std::string label;
  std::string exponent;  ///< Follows the label, raised.
};

/// Takes the values of one axis to [0, 1].
class Scale {
 public:
  /// Spans, with a small margin, those of the values that the spacing can show.
  Scale(Spacing spacing, std::span<const double> values);

  [[nodiscard]] double fraction(double value) const;

  [[nodiscard]] double span() const { return high_ - low_; }

  /// Widens it about its middle, if it spans less.
  void widen_to(double least_span);

  /// Round values, in rising order: about `most` of them or fewer.
  [[nodiscard]] std::vector<Tick> ticks(int most) const;

 private:
  [[nodiscard]] double fraction_at(double coordinate) const { return (coordinate - low_) / (high_ - low_); }
  [[nodiscard]] std::vector<Tick> linear_ticks(int most) const;
  [[nodiscard]] std::vector<Tick> logarithmic_ticks(int most) const;

  Spacing spacing_;
  double low_ = 0;  ///< On a logarithmic axis, the ends are exponents of 10.
  double high_ = 1;
};

}  // namespace firmly::detail
