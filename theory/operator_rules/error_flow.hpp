#pragma once

#include <firmly/theory/subject.hpp>

namespace firmly::detail {

/// The length for which sizes are bounded where a subject takes any length.
inline constexpr Index nominal_length = 256;

/// A running error analysis, for rules that pass an input x through their parts and add up the results.
/// It stands for a computed vector, whose norm and whose error are each at most slope·‖x‖ + offset.
class ErrorFlow {
 public:
  /// The input itself.
  explicit ErrorFlow(std::optional<Index> length) : length_(length.value_or(nominal_length)) {}

  /// The answer of a part to this vector. The Lipschitz constant carries the error so far, and bounds the
  /// answer together with the part's answer at 0, which is asked for. A part without one is given 1.
  ErrorFlow through(const Subject& part, Oracle oracle, std::optional<double> lipschitz) const;
  ErrorFlow times(double factor) const;
  /// The sum or the difference, or the two vectors one after the other.
  ErrorFlow plus(const ErrorFlow& other) const;

  /// Throws RangeExhausted, naming the rule, if no input keeps all parts within their ranges.
  Accuracy accuracy(std::string_view rule) const;

 private:
  struct Growth {
    double slope = 0;
    double offset = 0;

    void add(double factor, Growth other) {
      slope += factor * other.slope;
      offset += factor * other.offset;
    }
  };

  Index length_;
  Growth size_{.slope = 1};
  Growth error_{};
  double max_abs_ = 1e8;
};

}  // namespace firmly::detail
