#pragma once

#include <firmly/theory/coefficients.hpp>
#include <firmly/theory/vector.hpp>

#include <cstdint>

namespace firmly::detail {

/// A plain source of random numbers. The distributions are written out here, since those of the standard
/// library differ between its implementations, and one seed must give one result.
class Source {
 public:
  virtual ~Source() = default;

  /// 64 uniform bits.
  virtual std::uint64_t bits() = 0;

  /// In [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// From `low` to `high`, both included.
  Index integer(Index low, Index high) {
    return low + static_cast<Index>(bits() % static_cast<std::uint64_t>(high - low + 1));
  }
  bool chance(double probability) { return uniform() < probability; }
  double log_uniform(double low, double high);
  double normal();
  Vector normal_vector(Index n);
  Matrix normal_matrix(Index rows, Index columns);

  template <class Range>
  const auto& pick(const Range& choices) {
    return choices[static_cast<std::size_t>(integer(0, static_cast<Index>(choices.size()) - 1))];
  }

  // Parameters of catalogue entries. Round values are frequent, so that inputs land exactly on kinks.

  /// Between 0.01 and 100.
  double positive();
  /// Of either sign or zero, at most 100 in size.
  double real();
  Vector real_vector(Index n);
  /// Never the zero vector.
  Vector nonzero_vector(Index n);
  /// With entries near 1 in size; often sparse, of low rank or whole numbers.
  Matrix real_matrix(Index rows, Index columns);
  /// One `real()` for all coordinates, or one for each.
  Coefficients offsets(Index n);
  /// One `positive()` for all coordinates, or one for each, among which zeros if allowed.
  Coefficients weights(Index n, bool allow_zero);
};

/// SplitMix64, for generated problems and benchmark inputs.
class SeededSource final : public Source {
 public:
  explicit SeededSource(std::uint64_t seed) : state_(seed) {}
  std::uint64_t bits() override;

 private:
  std::uint64_t state_;
};

}  // namespace firmly::detail
