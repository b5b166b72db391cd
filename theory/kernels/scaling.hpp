#pragma once

// The second pass of a projection whose first is a norm or a product. All spans of a call have one length,
// and `out` may be x itself unless it says otherwise.

#include <span>

namespace firmly::detail::kernels {

/// out = factor·x.
void scale(std::span<const double> x, double factor, std::span<double> out);

/// out = centre + factor·(x − centre).
void scale_about(std::span<const double> x, double centre, double factor, std::span<double> out);
void scale_about(std::span<const double> x, std::span<const double> centre, double factor,
                 std::span<double> out);

/// out = x + factor·y.
void add_multiple(std::span<const double> x, double factor, std::span<const double> y, std::span<double> out);

void set_all(double value, std::span<double> out);

/// What is left of a vector: the part beyond a ball about the origin, or the part within it.
enum class BallPart { beyond, within };

/// The multiple of a vector of this length that is that part.
inline double part_factor(BallPart part, double length, double radius) {
  if (part == BallPart::within) return length <= radius ? 1 : radius / length;
  return length <= radius ? 0 : (length - radius) / length;
}

/// Takes that part of each run of `size` entries, eight runs at a time, and returns how many entries it has
/// done. That is none if the runs are long or a square is out of range. `out` is not x.
std::size_t scale_short_groups(std::span<const double> x, std::size_t size, BallPart part, double radius,
                               std::span<double> out);

}  // namespace firmly::detail::kernels
