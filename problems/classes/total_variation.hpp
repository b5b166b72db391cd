#pragma once

#include <firmly/problems/problem.hpp>
#include <firmly/theory/function.hpp>

namespace firmly::detail {

/// min ½‖Hx − y‖² + λ‖Dx‖₁ on an image that is stored row after row; a signal has one row or one column. D
/// and the multipliers have the order of `difference_2d`.
struct Restoration {
  Vector observed;
  Index rows = 1;
  Index columns = 1;
  double lambda = 1;
  double blur = 0;  ///< H is the periodic Gaussian blur of this standard deviation, in pixels.

  Index edges() const { return 2 * rows * columns - rows - columns; }
  bool is_signal() const { return rows == 1 || columns == 1; }
  /// The weights of the blur along an axis of that length: an odd number that add up to 1, out to three
  /// standard deviations or as far as fits.
  Vector blur_weights(Index length) const;
};

/// ½‖Hx − y‖². Under a blur it has no prox, holds no matrix, and refers to the data.
Function restoration_misfit(const Restoration& data);

/// Throws std::invalid_argument for fewer than two pixels, data that are not finite, or a negative λ or blur.
ProblemPtr total_variation(std::string_view source, Restoration data);

/// Null for a problem of another class.
const Restoration* restoration_of(const Problem& problem);

}  // namespace firmly::detail
